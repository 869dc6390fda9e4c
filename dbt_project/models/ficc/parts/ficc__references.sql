{{ config(meta={'mirrors': ['int_trade_events', 'fct_trade_rejects', 'fct_gsd_obligations']}) }}

{{ references_in(
    ref('fct_trade_events'), ['xref', 'secondary_xref', 'contra_xref'], 'trade_event',
    status='event',
) }}
union all
{{ references_in(
    ref('fct_trade_rejects'), ['xref'], 'rejected_command',
    status="case when is_resubmitted then 'sent_again' else 'rejected' end",
) }}
union all
{{ references_in(
    ref('fct_gsd_obligations'), ['obligation_id'], 'obligation',
    service="'GSD'", contra_id='null', business_date='first_reported_on',
) }}
