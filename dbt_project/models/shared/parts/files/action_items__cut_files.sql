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
    from {{ ref('ficc__short_files') }}

)

select
    {{ file_item_id('files', "'cut'") }} as action_item_id,
    'Files' as service,
    'file_may_be_cut' as kind,
    files.participant_id,
    null as contra_id,
    null as cusip,
    files.file_name as reference,
    null::numeric as amount_at_stake,
    files.business_date as opened_on,
    null::int as age_days,
    null::date as deadline,
    doubts.message || ' Compare it with its source, and have it sent again if it is not whole.'
        as what_to_do,
    files.file_id,
    files.file_name,
    null::int as record_number
from doubts
inner join files on doubts.load_id = files.load_id
where files.business_date >= {{ latest_business_date() }} - {{ days_listed() }}
