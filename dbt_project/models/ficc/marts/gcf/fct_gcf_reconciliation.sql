{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['business_date', 'participant_id'],
        follows=['fct_gcf_reconciliation__stale'],
    ),
    indexes=[{'columns': ['business_date', 'participant_id']}, {'columns': ['file_id']}],
) }}

{% set long_side = direction(setting('gcf_long_side')) %}

with

netting_files as not materialized (
    select * from {{ ref('int_ficc_cycles') }}
    where service = 'GCF'
),

days as (
    select * from netting_files
    where {{ is_stale() }}
),

amounts as (
    select * from {{ ref('stg_gcf__netting_amounts') }}
    where {{ is_record_of('days') }}
),

funds as not materialized (
    select * from {{ ref('stg_gcf__funds') }}
),

forward_trades as (
    select * from {{ ref('int_trade_events') }}
    where status_after = 'forward_pending' and service = 'GCF'
),

previous_days as (
    select
        days.file_id,
        previous.file_id as previous_file_id
    from days
    inner join netting_files as previous
        on
            days.participant_id = previous.participant_id
            and days.previous_date = previous.business_date
),

unread as not materialized (
    select * from {{ ref('int_ficc_unread_records') }}
    where service = 'GCF'
),

-- The sides that each type of record adds to.
uses (record_type, check_name, side) as (
    values
    ('17', 'position', 'computed'), ('18', 'lock_up', 'reported'),
    ('20', 'position', 'reported'), ('20', 'lock_up', 'computed'), ('20', 'tap', 'computed'),
    ('28', 'forward_position', 'reported')
),

unknown_sides (file_id, check_name, side, cusip) as materialized (
    {{ unknown_sides_of('days', 'previous_days', ['tap'], ['opening_balance']) }}

    -- Whether a trade is forward follows from all its records, until it starts.
    union all
    select days.file_id, 'forward_position', 'computed', unread.cusip
    from days
    inner join unread on days.participant_id = unread.participant_id
    where
        unread.bears_on = 'trades'
        and {{ was_unread_on('unread', 'days.business_date') }}
        and days.business_date
        <= coalesce(unread.start_date, unread.business_date + {{ days_in_reach() }})
),

-- Each record adds to the reported or the computed side of one or more checks.
entries (file_id, record_number, check_name, cusip, reported, computed) as (
    select file_id, record_number, 'position', cusip, amount, 0
    from amounts where record_type = '20'
    union all
    select file_id, null, 'position', cusip, 0, {{ long_side }} * amount
    from amounts where record_type = '17' and netting_status is distinct from 'END LEG'

    union all
    select file_id, record_number, 'lock_up', cusip, amount, 0
    from amounts where record_type = '18'
    union all
    select file_id, null, 'lock_up', cusip, 0, coalesce(amount, 0)
    from amounts where record_type = '20'

    union all
    select file_id, record_number, 'forward_position', cusip, amount, 0
    from amounts where record_type = '28'
    union all
    select
        days.file_id, null, 'forward_position', forward_trades.cusip, 0,
        {{ long_side }}
        * {{ direction('forward_trades.transaction_type') }} * forward_trades.start_amount
    from days
    inner join forward_trades
        on
            days.participant_id = forward_trades.participant_id
            and daterange(forward_trades.business_date, forward_trades.next_event_date)
            @> days.business_date

    union all
    select days.file_id, funds.record_number, 'tap', null, funds.next_day_tap, 0
    from days left join funds on days.file_id = funds.file_id
    union all
    select file_id, null, 'tap', null, 0, coalesce(tap, 0)
    from amounts where record_type = '20'

    union all
    select
        previous_days.file_id, funds.record_number, 'opening_balance', null,
        funds.opening_balance, 0
    from previous_days left join funds on previous_days.file_id = funds.file_id
    union all
    select previous_days.file_id, null, 'opening_balance', null, 0, funds.total_funds_obligation
    from previous_days inner join funds on previous_days.previous_file_id = funds.file_id

    union all
    select
        days.file_id, funds.record_number, 'total_funds', null, funds.total_funds_obligation,
        {% for part in funds_parts() %}
            {{ '+' if not loop.first }} coalesce(funds.{{ part }}, 0)
        {% endfor %}
    from days left join funds on days.file_id = funds.file_id
),

sums as (
    select
        file_id,
        check_name,
        cusip,
        min(record_number) as record_number,
        coalesce(sum(reported), 0) as reported,
        case when count(computed) = count(*) then sum(computed) end as computed
    from entries
    group by file_id, check_name, cusip
),

checks as (
    select
        file_id,
        check_name,
        cusip,
        record_number,
        {{ unless_unknown('reported', 'sums') }} as reported,
        {{ unless_unknown('computed', 'sums') }} as computed
    from sums
),

judged as (
    select
        *,
        (abs(reported - computed) > {{ tolerance('gcf_reconciliation') }}) is true as is_break,
        abs(reported + computed) <= {{ tolerance('gcf_reconciliation') }} as is_negative,
        check_name in ('position', 'forward_position') as is_position
    from checks
)

select
    days.business_date,
    days.participant_id,
    judged.check_name,
    judged.cusip,
    judged.reported,
    judged.computed,
    judged.reported - judged.computed as difference,
    judged.is_break,
    judged.is_break and judged.is_position
    and bool_and(judged.is_negative) over (partition by judged.file_id, judged.is_position)
        as is_sign_reversed,
    days.file_id,
    days.file_name,
    judged.record_number
from judged
inner join days on judged.file_id = days.file_id
