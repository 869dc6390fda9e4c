select
    later.file_id,
    earlier.file_id as earlier_file_id,
    later.format,
    (later.format, later.business_date) = (earlier.format, earlier.business_date) as are_of_one_day,
    repeats.record_count
from {{ source('ledger', 'repeats') }} as repeats
inner join {{ ref('stg_ledger__loaded_files') }} as later on repeats.load_id = later.load_id
inner join {{ ref('stg_ledger__loaded_files') }} as earlier
    on repeats.earlier_load_id = earlier.load_id
