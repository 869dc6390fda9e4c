{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['trade_date', 'cusip'],
        follows=['int_nscc_totals', 'fct_nscc_reconciliation__stale'],
    ),
    indexes=[
        {'columns': ['trade_date', 'cusip']},
        {'columns': ['business_date'], 'where': 'is_break'},
    ],
) }}

with

-- What is known of the records that may be missing from a total. A balance order is in none.
unread as materialized (

    select distinct business_date, participant_id, cusip, trade_date, market
    from {{ ref('int_nscc_unread_records') }}
    where not is_mended and record_type is distinct from 'BO'

),

totals as (

    select
        totals.*,
        files.file_name,
        files.sha256,
        -- `in` is null where a record agrees in all that is known of it.
        totals.business_date in (select unread.business_date from unread) and (
            (
                totals.business_date, totals.participant_id, totals.cusip, totals.trade_date,
                totals.market
            ) in (select * from unread)
        ) is not false as may_lack_a_record,
        -- NSCC settles a trade that came too late on a day of its own, which the UTC lacks.
        max(totals.settlement_date) filter (where totals.is_settlement_as_of) over (
            partition by totals.trade_date, totals.cusip, totals.participant_id, totals.market
        ) as as_of_date
    from {{ ref('int_nscc_totals') }} as totals
    inner join {{ ref('stg_ledger__loaded_files') }} as files on totals.file_id = files.file_id
    where
        {{ is_stale() }}
        and totals.business_date in (
            select days.business_date from {{ ref('int_nscc_days') }} as days
            where days.has_cts
        )

),

sides as (

    select
        participant_id,
        cusip,
        trade_date,
        coalesce(as_of_date, settlement_date) as settlement_date,
        market,
        bool_or(is_settlement_as_of) as is_settlement_date_ignored,
        max(business_date) as business_date,
        {% for side, is_of_side in [('reported', 'is_reported'), ('computed', 'not is_reported')] %}
            {% for figure in ['quantity', 'amount'] %}
                {% set part = 'case when ' ~ is_of_side ~ ' then net_' ~ figure ~ ' else 0 end' %}
                {{ sum_if_all_known(part) }} as {{ side }}_{{ figure }},
            {% endfor %}
        {% endfor %}
        not bool_or(may_lack_a_record) as is_checked,
        sum(net_quantity) filter (where weight < 0) as replaced_quantity,
        sum(net_amount) filter (where weight < 0) as replaced_amount,
        {% set reported_first = 'is_reported desc, weight desc, ' ~ record_order() %}
        (array_agg(file_id order by {{ reported_first }}))[1] as file_id,
        (array_agg(file_name order by {{ reported_first }}))[1] as file_name,
        (array_agg(record_number order by {{ reported_first }}))[1] as record_number
    from totals
    group by participant_id, cusip, trade_date, coalesce(as_of_date, settlement_date), market

)

select
    business_date,
    participant_id,
    cusip,
    trade_date,
    settlement_date,
    market,
    reported_quantity,
    computed_quantity,
    reported_amount,
    computed_amount,
    is_checked and differs as is_break,
    is_settlement_date_ignored,
    file_id,
    file_name,
    record_number,
    is_checked,
    is_checked and differs and (
        reported_quantity = computed_quantity - replaced_quantity
        and reported_amount = computed_amount - replaced_amount
    ) is true as agrees_if_corrections_add
from sides
cross join
    lateral (
        select
            (reported_quantity <> computed_quantity or reported_amount <> computed_amount) is true
    ) as comparison (differs)
