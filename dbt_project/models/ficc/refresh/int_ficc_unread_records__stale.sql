{{ config(materialized='stale_keys') }}

{% for name in ['transaction_id', 'xref'] %}
    select file_id from {{ stored('int_ficc_unread_records') }}
    where (service, participant_id, {{ name }}) in (
        select service, participant_id, {{ name }} from {{ changes(ref('int_trades')) }}
    )
    {{ 'union all' if not loop.last }}
{% endfor %}
