{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['business_date', 'participant_id'],
        follows=['fct_gsd_reconciliation__stale'],
    ),
    indexes=[{'columns': ['business_date', 'participant_id']}, {'columns': ['file_id']}],
) }}

with

netting_files as not materialized (
    select * from {{ ref('int_ficc_cycles') }}
    where service = 'GSD'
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

unread as not materialized (
    select * from {{ ref('int_ficc_unread_records') }}
),

cycles_before as (
    select
        cycles.file_id,
        previous.file_id as previous_file_id,
        -- A cycle with no funds record has none, but one with a blank total has not said.
        case when funds.file_id is null then 0 else funds.total_funds_obligation end
            as total_funds_obligation,
        funds.forward_mark_allocation
    from cycles
    inner join netting_files as previous
        on
            cycles.participant_id = previous.participant_id
            and cycles.previous_date = previous.business_date
            and cycles.cycle != previous.cycle
    left join funds on previous.file_id = funds.file_id
),

-- The sides that each type of record adds to.
uses (record_type, check_name, side) as (
    values
    ('17', 'position', 'computed'), ('17', 'tap', 'computed'),
    ('18', 'obligations', 'reported'), ('18', 'tap', 'computed'),
    ('20', 'position', 'reported'), ('20', 'obligations', 'computed'), ('20', 'tap', 'reported'),
    ('20', 'tap_total', 'computed')
),

unknown_sides (file_id, check_name, side, cusip) as materialized (
    {{ unknown_sides_of(
        'cycles', 'cycles_before', ['tap_total'], ['opening_balance', 'mark_return']
    ) }}

    -- A trade of no known CUSIP could belong to any.
    union all
    select distinct file_id, unnest(array['position', 'tap']), 'computed', null
    from legs where cusip is null and not is_fail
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
        funds.opening_balance, earlier.total_funds_obligation, false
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
    having bool_or(is_of_fail) is not true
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
