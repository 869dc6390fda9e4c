with

files as not materialized (

    select * from {{ source('ledger', 'files') }}
    where status = 'loaded'

),

tables as (

    select load_id, min(message) as message
    from {{ source('ledger', 'findings') }}
    where record_number is null and rule = 'TABLE-007'
    group by load_id

),

-- A table is the whole of something, and so its feed's next takes its place.
doubts as (

    select tables.*
    from tables
    inner join files using (load_id)
    where
        not exists (
            select from files as later
            where
                later.format = files.format
                and later.feed is not distinct from files.feed
                and later.business_date > files.business_date
        )

    union all

    select
        load_id,
        'Unlike those before it, it has fewer records than its trailer counts.' as message
    from ({{ union_of_services('short_files') }}) as short

)

select
    files.file_id,
    doubts.message || ' Compare it with its source, and have it sent again if it is not whole.'
        as what_to_do
from doubts
inner join files on doubts.load_id = files.load_id
