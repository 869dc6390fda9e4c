{{ private_view() }}

with

of_feeds as materialized (
    select * from {{ ref('fct_feed_arrivals') }}
    where status = 'missing' and is_expected
)

select
    {{ stable_id('feed', 'business_date') }} as action_item_id,
    feed,
    format,
    null::text as participant_id,
    business_date,
    (deadline at time zone 'America/New_York')::date as deadline,
    {{ today_in_new_york() }} as today
from of_feeds

union all

select
    -- Where a whole feed's day is lacking, this is the item that its deadline may yet make.
    case
        when
            feed in (select feeds.feed from {{ source('ledger', 'feeds') }} as feeds)
            and (feed, business_date) not in (
                select files.feed, files.business_date
                from {{ ref('stg_ledger__loaded_files') }} as files
                where files.feed is not null
            )
            then {{ stable_id('feed', 'business_date') }}
        else {{ stable_id('format', 'participant_id', 'business_date') }}
    end as action_item_id,
    null as feed,
    format,
    participant_id,
    business_date,
    null as deadline,
    {{ latest_business_date() }} as today
from ({{ union_of_services('missing_files') }}) as usual
where not exists (
    select from of_feeds
    where of_feeds.business_date = usual.business_date and of_feeds.feed = usual.feed
)
