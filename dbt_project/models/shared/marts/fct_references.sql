{# Each reference is spelt as in its mart's `any_case_index`. #}
{% set parts = [
    {
        'record_kind': 'trade_event', 'mart': 'fct_trade_events', 'table': 'int_trade_events',
        'status': 'event',
        'references': ['xref', 'secondary_xref', 'contra_xref'],
    },
    {
        'record_kind': 'rejected_command', 'mart': 'fct_trade_rejects', 'references': ['xref'],
        'status': "case when is_resubmitted then 'sent_again' else 'rejected' end",
    },
    {
        'record_kind': 'obligation', 'mart': 'fct_gsd_obligations', 'references': ['obligation_id'],
        'service': "'GSD'", 'contra_id': 'null', 'business_date': 'first_reported_on',
    },
    {
        'record_kind': 'our_record', 'mart': 'fct_correspondent_trades', 'references': ['xref'],
        'service': "'NSCC'", 'participant_id': 'submitter_id', 'amount': 'settlement_amount',
        'contra_id': 'case when buyer_id = submitter_id then seller_id else buyer_id end',
    },
    {
        'record_kind': 'answer', 'mart': 'fct_nscc_trades',
        'references': ["coalesce(client_order_id, '')", 'execution_id'],
        'service': "'NSCC'", 'status': 'outcome', 'amount': 'settlement_amount',
    },
    {
        'record_kind': 'transfer', 'mart': 'fct_cost_basis_transfers',
        'table': 'int_cbrs_transfers', 'references': ['control_number'],
        'service': "'CBRS'", 'business_date': 'status_date',
        'participant_id': 'delivering_firm_id', 'contra_id': 'receiving_firm_id',
        'amount': "case when currency = 'USD' then current_cost end",
    },
    {
        'record_kind': 'book_break', 'mart': 'fct_book_breaks', 'references': ['reference'],
        'contra_id': 'coalesce(their_contra_id, our_contra_id)', 'status': 'break_type',
        'cusip': 'coalesce(their_cusip, our_cusip)', 'amount': 'amount_at_stake',
    },
    {
        'record_kind': 'loan_contract', 'mart': 'fct_loan_contracts', 'references': ['xref'],
        'service': "'Loanet'", 'status': 'compare_result',
    },
] %}

{% set columns = {
    'service': 'text', 'participant_id': 'text', 'contra_id': 'text', 'cusip': 'text',
    'business_date': 'date', 'status': 'text', 'amount': 'numeric', 'file_id': 'integer',
    'file_name': 'text', 'record_number': 'integer',
} %}

{% set tables = [] %}
{% for part in parts %}{% do tables.append(part.get('table', part.mart)) %}{% endfor %}

{{ config(materialized='stable_view', meta={'mirrors': tables}) }}

{% for part in parts %}
    {% for reference in part.references %}
        select
            ({{ reference }})::text as reference,
            {% for name, type in columns.items() %}
                ({{ part.get(name, name) }})::{{ type }} as {{ name }},
            {% endfor %}
            '{{ part.record_kind }}'::text as record_kind
        from {{ ref(part.mart) }}
        where {{ reference }} <> ''
        {{ 'union all' if not loop.last }}
    {% endfor %}
    {{ 'union all' if not loop.last }}
{% endfor %}
