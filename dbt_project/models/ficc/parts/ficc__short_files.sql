with

overcounted as (
    select file_id from {{ ref('int_ficc_overcounted_files') }}
),

files as not materialized (
    select * from {{ source('ledger', 'files') }}
    where status = 'loaded'
)

-- A sender may count its header and trailer too, but then it does so every day.
select files.load_id
from overcounted
inner join files using (file_id)
cross join
    lateral (
        select
            bool_or(
                exact.business_date = files.business_date
                and exact.records_read > files.records_read
                and (exact.file_name = files.file_name or exact.created_at = files.created_at)
            ) as has_come_whole
        from files as exact
        where
            (exact.format, exact.participant_id) = (files.format, files.participant_id)
            and exact.business_date
            between files.business_date - {{ longest_closing() }} and files.business_date
            and exact.file_id not in (select overcounted.file_id from overcounted)
        having count(*) > 0
    ) as habit
where habit.has_come_whole is not true
