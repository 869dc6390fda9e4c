-- A wire that could not be read may be due on its file's day, or in the days after it.
select
    'Wires net' as source,
    'operating' as participant_id,
    days.value_date as settlement_date,
    'incomplete' as standing,
    format('%s has a record that could not be read.', files.file_name) as reason,
    files.file_id
from {{ ref('fct_files') }} as files
cross join lateral (
    select files.business_date as value_date
    union
    select value_date from {{ ref('int_wires') }}
    where value_date between files.business_date and files.business_date + 4
) as days
where
    files.format in ('wires', 'wires-statement')
    and files.status = 'loaded'
    and files.records_rejected + files.records_dropped > 0
