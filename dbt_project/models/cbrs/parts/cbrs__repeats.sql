select
    file_id,
    earlier_file_id,
    0 as record_count
from {{ ref('int_files_alike') }} as alike
left join {{ ref('int_resent_records') }} as resent using (file_id, earlier_file_id)
where
    -- What CBRS rejected or lost must be sent again, and then does not count twice.
    resent.record_count >= alike.record_count
    -- Its own records have its id, and count once within a day.
    or alike.format = 'cbrs-output' and alike.are_of_one_day
