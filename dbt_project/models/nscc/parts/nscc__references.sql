{{ config(meta={'mirrors': ['fct_correspondent_trades', 'fct_nscc_trades']}) }}

{{ references_in(
    ref('fct_correspondent_trades'), ['xref'], 'our_record',
    service="'NSCC'", participant_id='submitter_id', amount='settlement_amount',
    contra_id='case when buyer_id = submitter_id then seller_id else buyer_id end',
) }}
union all
{{ references_in(
    ref('fct_nscc_trades'), ["coalesce(client_order_id, '')", 'execution_id'], 'answer',
    service="'NSCC'", status='outcome', amount='settlement_amount',
) }}
