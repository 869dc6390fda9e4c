select
    later.file_id,
    'FILE-REPEAT' as rule,
    format(
        'This file repeats %s of the records of %s, so they count twice. If it replaces that '
        || 'file, take that one out with `clearday withdraw`.',
        repeats.record_count, earlier.file_name
    ) as message
from {{ ref('int_repeats') }} as repeats
inner join {{ loaded_file_ids() }} as later on repeats.load_id = later.load_id
inner join {{ ref('stg_ledger__loaded_files') }} as earlier
    on repeats.earlier_load_id = earlier.load_id
