{{ config(
    meta={'rebuilt_by': ['business_date', 'participant_id']},
    indexes=[{'columns': ['business_date', 'participant_id']}, {'columns': ['file_id']}],
) }}

with
{% call stale_keys() %}
    with

    changed_days as (
        select business_date, participant_id
        from ({{ gsd_netting_files() }}) as netting_files
        where {{ is_changed_file() }}
        union
        select business_date, participant_id from {{ this }}
        where {{ is_changed_file() }}
    )

    -- A day's end is the cycle before any intraday one up to the next settlement day.
    select business_date + later.days as business_date, participant_id
    from changed_days
    cross join
        generate_series(
            0, {{ settlement_day('business_date', 1, "'GSD'") }} - business_date
        ) as later (days)
    union all
    select business_date, participant_id
    from {{ ref('int_trade_events') }}
    where
        record_type = '17'
        and (service, participant_id, transaction_id) in (
            select service, participant_id, transaction_id
            from {{ changes(ref('int_trade_events')) }}
            where service = 'GSD'
        )
{% endcall %}

netting_files as not materialized (
    {{ gsd_netting_files() }}
),

cycles as (
    select * from netting_files
    where {{ is_stale() }}
),

legs as (
    select * from {{ ref('int_gsd_netted_legs') }}
    where {{ is_record_of('cycles') }}
),

obligations as (
    select * from {{ ref('stg_gsd__obligation_records') }}
    where record_type = '18' and {{ is_record_of('cycles') }}
),

positions as (
    select * from {{ ref('stg_gsd__positions') }}
    where {{ is_record_of('cycles') }}
),

funds as not materialized (
    select * from {{ ref('fct_gsd_funds') }}
),

follow_on as materialized (
    select
        file_id,
        participant_id,
        cycle,
        case
            when cycle = 'end_of_day' then business_date
            else {{ settlement_day('business_date', -1, "'GSD'") }}
        end as previous_date
    from cycles
),

cycles_before as (
    select
        follow_on.file_id,
        funds.total_funds_obligation,
        funds.forward_mark_allocation
    from follow_on
    inner join netting_files as previous
        on
            follow_on.participant_id = previous.participant_id
            and follow_on.previous_date = previous.business_date
            and follow_on.cycle != previous.cycle
    left join funds on previous.file_id = funds.file_id
),

-- Each record adds to the reported or the computed side of one or more checks.
entries (file_id, record_number, check_name, cusip, reported, computed, is_of_fail) as (
    select file_id, record_number, 'position', cusip, next_day_position, 0, false
    from positions
    union all
    select file_id, null, 'position', cusip, 0, quantity, false
    from legs where not is_fail and cusip is not null

    union all
    select file_id, record_number, 'obligations', cusip, direction * par, 0, false
    from obligations where clearance_type is distinct from 'H'
    union all
    select file_id, null, 'obligations', cusip, 0, next_day_position + fail_position, false
    from positions

    union all
    select file_id, record_number, 'tap', cusip, next_day_tap, 0, fail_position != 0
    from positions
    union all
    select file_id, null, 'tap', cusip, 0, direction * amount, clearance_type in ('F', 'H')
    from obligations
    union all
    select file_id, null, 'tap', cusip, 0, -contract_money, is_fail
    from legs where cusip is not null

    union all
    select cycles.file_id, funds.record_number, 'tap_total', null, funds.next_day_tap, 0, false
    from cycles left join funds on cycles.file_id = funds.file_id
    where cycles.cycle = 'end_of_day'
    union all
    select file_id, null, 'tap_total', null, 0, next_day_tap, false
    from positions

    union all
    select
        earlier.file_id, funds.record_number, 'opening_balance', null,
        funds.opening_balance, coalesce(earlier.total_funds_obligation, 0), false
    from cycles_before as earlier left join funds on earlier.file_id = funds.file_id

    union all
    select
        earlier.file_id, funds.record_number, 'mark_return', null,
        funds.forward_mark_allocation_return, coalesce(-earlier.forward_mark_allocation, 0), false
    from cycles_before as earlier left join funds on earlier.file_id = funds.file_id

    union all
    select
        cycles.file_id, funds.record_number, 'total_funds', null, funds.total_funds_obligation,
        {% for part in gsd_funds_parts() %}
            {{ '+' if not loop.first }} coalesce(funds.{{ part }}, 0)
        {% endfor %},
        false
    from cycles left join funds on cycles.file_id = funds.file_id
),

checks as (
    select
        file_id,
        check_name,
        cusip,
        min(record_number) as record_number,
        coalesce(sum(reported), 0) as reported,
        case
            -- A trade of no known CUSIP could belong to any.
            when
                check_name in ('position', 'tap')
                and file_id in (select file_id from legs where cusip is null and not is_fail)
                then null
            when count(computed) = count(*) then sum(computed)
        end as computed
    from entries
    group by file_id, check_name, cusip
    having bool_or(is_of_fail) is not true
)

select
    cycles.business_date,
    cycles.participant_id,
    cycles.cycle,
    checks.check_name,
    checks.cusip,
    checks.reported,
    checks.computed,
    checks.reported - checks.computed as difference,
    -- FICC's statement has a line that the record lacks, so its total need not add up.
    checks.check_name != 'total_funds'
    and (abs(checks.reported - checks.computed) > {{ tolerance('gsd_reconciliation') }}) is true
        as is_break,
    cycles.file_id,
    cycles.file_name,
    checks.record_number
from checks
inner join cycles on checks.file_id = cycles.file_id
