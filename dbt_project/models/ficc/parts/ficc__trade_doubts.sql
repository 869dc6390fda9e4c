with

unread as (
    select * from {{ ref('int_ficc_unread_records') }}
    where bears_on = 'trades' and mended_on is null
),

-- One that has an unreadable record lacks its terms for that reason, and is doubted once.
lacking as (
    select * from {{ ref('int_trades') }} as trades
    where
        status in {{ settling_statuses() }}
        and (not (has_terms and has_amounts) or lacks_comparison)
        and not exists (
            select from unread
            where
                (unread.service, unread.participant_id, unread.transaction_id)
                = (trades.service, trades.participant_id, trades.transaction_id)
                and unread.has_trade
        )
),

causes as (
    select
        service,
        participant_id,
        transaction_id,
        business_date,
        leg_dates,
        {{ are_legs_dated('business_date') }} as is_dated,
        format(
            'Record %s of %s%s cannot be read.',
            record_number, file_name, ', about trade ' || transaction_id || ','
        ) as reason,
        action_item_id,
        file_id,
        file_name,
        record_number
    from unread

    union all

    select
        service,
        participant_id,
        transaction_id,
        first_event_date as business_date,
        array_remove(array[
            case when lacks_comparison or not has_terms or start_amount is null then start_date end,
            case when lacks_comparison or not has_terms or amount is null then settlement_date end
        ], null) as leg_dates,
        has_terms or {{ are_legs_dated('first_event_date') }} as is_dated,
        format(
            'Trade %s in %s has no %s.',
            transaction_id,
            file_name,
            case
                when not has_terms then 'terms'
                when not has_amounts then 'amount'
                else 'record of its comparison'
            end
        ) as reason,
        {{ stable_id(
            'service', "'trade_terms_missing'", 'participant_id', 'transaction_id', 'id_use::text'
        ) }} as action_item_id,
        file_id,
        file_name,
        record_number
    from lacking
),

-- GSD's 17 has no terms, but tells that a leg is due on the next settlement day.
placed as materialized (
    select
        *,
        array(
            select cycles.settles_on
            from {{ ref('int_trade_events') }} as events
            inner join {{ ref('int_ficc_cycles') }} as cycles on events.file_id = cycles.file_id
            where
                not causes.is_dated
                and (events.service, events.participant_id, events.transaction_id)
                = ('GSD', causes.participant_id, causes.transaction_id)
                and events.service = causes.service
                and events.record_type = '17'
                and events.business_date - causes.business_date between 0 and 300
        ) as netted_dates,
        case when not is_dated then array[
            {{ settlement_day_by_files('causes.business_date - 1', 1, 'causes.service') }},
            {{ settlement_day_by_files('causes.business_date', 1, 'causes.service') }}
        ] end as likeliest_dates
    from causes
),

undated as (
    select
        service || ' trades' as source,
        participant_id,
        file_id,
        file_name,
        max(likeliest_dates[2]) as last_likely_date,
        count(*) as trade_count
    from placed
    where not is_dated and netted_dates = '{}'
    group by service, participant_id, file_id, file_name
)

select
    placed.service || ' trades' as source,
    placed.participant_id,
    days.day as settlement_date,
    'incomplete' as standing,
    placed.reason,
    placed.action_item_id,
    placed.file_id,
    placed.record_number
from placed
cross join
    lateral (
        select distinct unnest(placed.leg_dates || placed.netted_dates || placed.likeliest_dates)
    ) as days (day)
where days.day <= '9999-12-31'

union all

select
    undated.source,
    undated.participant_id,
    later.settlement_date,
    'estimated' as standing,
    format(
        '%s has %s of no known date, which may fall on this day.',
        undated.file_name,
        undated.trade_count || case undated.trade_count when 1 then ' trade' else ' trades' end
    ) as reason,
    null as action_item_id,
    undated.file_id,
    null as record_number
from undated
cross join
    lateral ({{ payments_between(
        ref('ficc__payments'), 'undated', 'undated.last_likely_date + 1',
        'undated.last_likely_date + ' ~ days_in_reach()
    ) }}) as later

union all

select
    service || ' trades' as source,
    participant_id,
    settlement_date,
    'estimated' as standing,
    format('The unconfirmed money lacks trade %s, which has no amount.', transaction_id) as reason,
    null as action_item_id,
    file_id,
    record_number
from ({{ trade_legs(
    ref('int_trades'), "status = 'uncompared'", "status = 'uncompared'"
) }}) as legs
where settlement_date is not null and amount is null
