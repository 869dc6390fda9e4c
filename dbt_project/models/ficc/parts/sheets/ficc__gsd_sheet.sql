{{ private_view() }}

select
    business_date,
    participant_id,
    cycle,
    check_name,
    cusip,
    reported,
    computed,
    difference,
    'gsd_break'::text as _item_kind,
    file_id as _item_file_id
from {{ ref('fct_gsd_reconciliation') }}
where is_break
