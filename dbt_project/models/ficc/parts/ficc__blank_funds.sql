with

funds as (
    select file_id, record_number, total_funds_obligation from {{ ref('fct_gsd_funds') }}
    union all
    select file_id, record_number, total_funds_obligation from {{ ref('fct_funds_settlement') }}
)

select
    {{ stable_id(
        'cycles.source', "'no total'", 'cycles.participant_id', 'cycles.business_date',
        'cycles.file_name', 'funds.record_number'
    ) }} as action_item_id,
    cycles.service,
    cycles.participant_id,
    cycles.business_date,
    cycles.file_id,
    cycles.file_name,
    funds.record_number
from funds
inner join {{ ref('int_ficc_cycles') }} as cycles on funds.file_id = cycles.file_id
where funds.total_funds_obligation is null
