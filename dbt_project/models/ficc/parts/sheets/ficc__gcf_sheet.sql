{{ private_view() }}

select
    business_date,
    participant_id,
    check_name,
    cusip,
    reported,
    computed,
    difference,
    'gcf_break'::text as _item_kind,
    file_id as _item_file_id
from {{ ref('fct_gcf_reconciliation') }}
where is_break
