select
    file_id,
    load_id,
    record_number,
    transaction_id,
    netting_status
from {{ source('gsd_1019', '17') }}
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected
