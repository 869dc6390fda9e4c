-- These records have FICC's id, and count once within a day.
select
    file_id,
    earlier_file_id,
    0 as record_count
from {{ ref('int_files_alike') }}
where format in ('gsd-137', 'gsd-1017', 'gcf-752') and are_of_one_day
