{# The 1017 succeeds the 137, so either is the day's comparison. #}
{% set series = "replace(format, 'gsd-137', 'gsd-1017')" %}
{% set loaded = "(select * from files where status = 'loaded')" %}

with

files as materialized (
    select
        file_name,
        feed,
        format,
        is_format_certain,
        participant_id,
        business_date,
        status,
        {{ service_of('format') }} as service,
        {{ series }} as series
    from {{ source('ledger', 'files') }} as files
    where
        (format is null or {{ service_of('format') }} in ('GSD', 'GCF'))
        and status in ('loaded', 'superseded', 'refused', 'failed')
        and not {{ is_mended('files') }}
),

had as (
    select
        service,
        participant_id,
        series,
        business_date,
        min(format) as format,
        min(feed) as feed,
        lead(business_date) over (partition by participant_id, series order by business_date)
            as next_date,
        max(business_date) over (partition by series) as last_of_series
    from files
    where status = 'loaded' and is_format_certain
    group by service, participant_id, series, business_date
),

latest as (
    select
        service,
        max(business_date) as last_of_service
    from files
    where status = 'loaded'
    group by service
),

gaps as (
    select
        had.*,
        least(
            had.next_date - 1,
            case
                when had.format in ('gsd-1019', 'gcf-754')
                    then least(latest.last_of_service, {{ last_night_that_is_over() }})
                else had.last_of_series - 1
            end
        ) as last_date
    from had
    inner join latest using (service)
),

expected as (
    select
        gaps.service,
        gaps.participant_id,
        gaps.series,
        gaps.format,
        gaps.feed,
        days.calendar_date as business_date
    from gaps
    cross join
        lateral (
            select calendar.calendar_date
            from {{ source('ledger', 'calendar') }} as calendar
            where
                calendar.calendar_date between gaps.business_date + 1 and gaps.last_date
                and (
                    {{ is_settlement_day('calendar', 'gaps.service') }}
                    or (gaps.service, calendar.calendar_date) in (
                        select extra.service, extra.calendar_date
                        from {{ ref('int_ficc_extra_days') }} as extra
                    )
                )
            order by calendar.calendar_date
            limit 5
        ) as days
    where gaps.last_date > gaps.business_date
)

select
    participant_id,
    format,
    feed,
    business_date
from expected
-- One that was refused has come, and is an item of its own. An empty one may be of two kinds.
where not exists (
    select from files
    where
        files.business_date = expected.business_date
        and (files.participant_id = expected.participant_id) is not false
        and case
            when files.format is null
                then (expected.series, expected.participant_id) in (
                    select {{ series }}, alike.participant_id
                    from ({{ files_like('files', loaded) }}) as alike
                )
            when files.is_format_certain is not false then files.series = expected.series
            else files.service = expected.service and expected.series <> 'gsd-1017'
        end
)
