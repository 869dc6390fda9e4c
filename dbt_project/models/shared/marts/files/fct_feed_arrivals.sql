{% set best_first = "status = 'refused', status = 'failed', received_at, file_name, sha256" %}

{{ config(materialized='stable_view') }}

with

configured as (

    select * from {{ source('ledger', 'feeds') }}

),

-- For a file of no configured feed, its format stands in as one. An empty file may be of two
-- kinds. A feed may be named after its format, but once it is expected only its own files count.
files as (

    select
        files.file_id,
        files.file_name,
        files.sha256,
        files.format,
        files.business_date,
        files.status,
        files.received_at,
        files.records_read,
        files.records_rejected,
        files.records_dropped,
        feeds.name
    from {{ source('ledger', 'files') }} as files
    left join {{ source('ledger', 'files') }} as originals on files.duplicate_of = originals.file_id
    left join configured as own on files.feed = own.feed
    cross join
        lateral (
            {{ possible_formats(
                'coalesce(own.feed, files.format)', '(own.feed is not null or files.is_format_certain)'
            ) }}
        ) as feeds (name)
    left join configured as namesake on own.feed is null and feeds.name = namesake.feed
    where
        (
            files.status in ('loaded', 'superseded', 'refused', 'failed')
            -- The day's file, which someone had already loaded by hand; not an old day's again.
            or (files.status = 'duplicate' and originals.business_date = files.business_date)
        )
        and not {{ is_mended('files') }}
        and coalesce(files.business_date < namesake.first_expected_on, true)

),

deliveries as (

    select
        name as feed,
        business_date,
        min(received_at) filter (where status not in ('refused', 'failed')) as arrived_at,
        bool_or(status = 'failed') as has_failed,
        count(*) filter (where status = 'loaded') as file_count,
        count(*) filter (where status = 'refused') as files_refused,
        sum(records_read) filter (where status = 'loaded') as records_read,
        sum(records_rejected) filter (where status = 'loaded') as records_rejected,
        sum(records_dropped) filter (where status = 'loaded') as records_dropped,
        (array_agg(file_id order by {{ best_first }}))[1] as file_id,
        (array_agg(file_name order by {{ best_first }}))[1] as file_name
    from files
    group by name, business_date

),

feeds as (

    select
        feed,
        format,
        expected,
        deadline,
        deadline_days_after,
        first_expected_on
    from configured

    union all

    select distinct
        name as feed,
        format,
        case when exists (select 1 from configured) then 'never' else 'settlement_days' end
            as expected,
        null::time as deadline,
        0 as deadline_days_after,
        null::date as first_expected_on
    from files
    where name = format and name not in (select configured.feed from configured)

),

loaded_formats as (

    select distinct name, format from files
    where status = 'loaded'

),

-- A feed that states no format follows the calendar of its files' service, if they have only one.
calendars as materialized (

    select
        feeds.feed,
        feeds.expected,
        case when feeds.format is null then sole.service else {{ service_of('feeds.format') }} end
            as service
    from feeds
    left join (
        select
            name,
            min({{ service_of('format') }}) as service
        from loaded_formats
        group by name
        having min({{ service_of('format') }}) = max({{ service_of('format') }})
    ) as sole on feeds.feed = sole.name

),

business_days as not materialized (

    select
        calendars.feed,
        calendar.calendar_date
    from {{ source('ledger', 'calendar') }} as calendar
    inner join calendars
        on case calendars.expected
            when 'settlement_days' then {{ is_settlement_day('calendar', 'calendars.service') }}
            when 'trading_days' then {{ is_trading_day('calendar', 'calendars.service') }}
        end

),

first_files as (

    select
        feed,
        min(business_date) as business_date
    from deliveries
    group by feed

),

-- Before a feed was expected, a gap counts only in the week before some file's date. So a few
-- old files do not make years of days missing.
near_files as (

    select distinct business_date - generate_series(0, 6) as calendar_date
    from deliveries
    where arrived_at is not null

),

feed_days as (

    select
        feeds.feed,
        business_days.calendar_date as business_date,
        true as is_business_day
    from feeds
    left join first_files on feeds.feed = first_files.feed
    inner join business_days
        on
            feeds.feed = business_days.feed
            and business_days.calendar_date
            between least(feeds.first_expected_on, first_files.business_date)
            and {{ today_in_new_york() }}
    where
        business_days.calendar_date >= feeds.first_expected_on
        or business_days.calendar_date in (select near_files.calendar_date from near_files)

),

-- A file that comes on a holiday is shown too, with no deadline.
days as (

    select
        *,
        (is_business_day and business_date >= first_expected_on) is true as is_expected
    from feed_days
    full join deliveries using (feed, business_date)
    inner join feeds using (feed)

),

due as (

    select
        days.*,
        case when days.is_expected then due_days.calendar_date + days.deadline end
        at time zone 'America/New_York' as due_at,
        (due_days.calendar_date + 1)::timestamp at time zone 'America/New_York' as due_day_ends_at
    from days
    left join lateral (
        select business_days.calendar_date from business_days
        where
            business_days.feed = days.feed
            and business_days.calendar_date >= days.business_date
        order by business_days.calendar_date
        limit 1 offset days.deadline_days_after
    ) as due_days on true

),

judged as (

    select
        *,
        case
            when arrived_at > due_at then 'late'
            when arrived_at is not null then 'on_time'
            when has_failed then 'failed'
            when file_id is not null then 'refused'
            when {{ now() }} > coalesce(due_at, due_day_ends_at) then 'missing'
            else 'not_yet_due'
        end as status
    from due

)

select
    feed,
    format,
    business_date,
    is_expected,
    due_at as deadline,
    arrived_at,
    status,
    coalesce(file_count, 0) as file_count,
    records_read,
    records_rejected,
    file_id,
    file_name,
    records_dropped,
    coalesce(files_refused, 0) as files_refused,
    case when status = 'on_time' and due_at is null then 'in' else replace(status, '_', ' ') end
    || case
        when status <> 'refused' and files_refused > 0 then ', ' || files_refused || ' refused'
        else ''
    end as status_in_words,
    {{ service_of('format') }} as service
from judged
