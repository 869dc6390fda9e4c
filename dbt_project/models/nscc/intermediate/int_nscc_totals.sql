{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['file_id', 'weight'],
        follows=['int_nscc_totals__stale'],
        tracks=['trade_date', 'cusip'],
    ),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['business_date']},
        {'columns': ['trade_date', 'cusip']},
        {'columns': ['business_date'], 'where': 'is_last_cycle'},
    ],
) }}

with

accepted as not materialized (

    select * from {{ ref('fct_nscc_trades') }}
    where outcome = 'accepted' and not is_repeat

),

{% set terms = [
    'participant_id', 'cusip', 'trade_date', 'settlement_date', 'market', 'side', 'quantity',
    'settlement_amount', 'netting_code', 'security_type',
] %}

trades as (

    select file_id, record_number, 1 as weight, business_date, {{ terms | join(', ') }}
    from accepted
    where {{ is_stale_file('file_id', 'weight = 1') }}

    union all

    -- A trade leaves the totals on the day that NSCC accepts its correction.
    select
        superseded.ended_by_file_id as file_id,
        superseded.ended_by_record_number as record_number,
        -1 as weight,
        correction.business_date,
        former.{{ terms | join(', former.') }}
    from {{ ref('nscc__trades') }} as superseded
    cross join
        lateral (
            {{ nscc_acceptances('superseded.file_id', 'superseded.record_number') }}
        ) as former
    cross join
        lateral (
            select business_date
            from (
                {{ nscc_acceptances(
                    'superseded.ended_by_file_id', 'superseded.ended_by_record_number'
                ) }}
            ) as answers
            order by business_date
            limit 1
        ) as correction
    where
        superseded.status = 'superseded'
        and superseded.is_accepted
        and superseded.ended_by_file_id is not null
        and {{ is_stale_file('superseded.ended_by_file_id', 'weight = -1') }}

),

records as (

    select
        true as is_reported,
        file_id,
        1 as weight,
        business_date,
        participant_id,
        cusip,
        trade_date,
        settlement_date,
        market,
        is_settlement_as_of,
        is_last_cycle,
        net_quantity,
        net_amount,
        record_number
    from {{ ref('stg_nscc__summaries') }} as summaries
    where {{ is_stale_file('file_id', 'weight = 1') }} and {{ is_no_overlap('summaries') }}

    union all

    select
        false as is_reported,
        file_id,
        weight,
        business_date,
        participant_id,
        cusip,
        trade_date,
        settlement_date,
        market,
        false as is_settlement_as_of,
        false as is_last_cycle,
        weight * case side when 'BUY' then quantity when 'SELL' then -quantity end as net_quantity,
        weight * case side when 'BUY' then -settlement_amount when 'SELL' then settlement_amount end
            as net_amount,
        record_number
    from trades
    -- The summary has neither trades that are excluded from clearing, nor ETMFs.
    where netting_code is distinct from '3' and security_type is distinct from '19'

)

select
    is_reported,
    file_id,
    weight,
    business_date,
    participant_id,
    cusip,
    trade_date,
    settlement_date,
    market,
    is_settlement_as_of,
    {{ sum_if_all_known('net_quantity') }} as net_quantity,
    {{ sum_if_all_known('net_amount') }} as net_amount,
    bool_or(is_last_cycle) as is_last_cycle,
    min(record_number) as record_number
from records
-- A relaxed edit can let a record through that has no place in a total.
where {{ are_known('participant_id', 'cusip', 'trade_date', 'settlement_date', 'market') }}
group by
    is_reported, file_id, weight, business_date, participant_id, cusip, trade_date, settlement_date,
    market, is_settlement_as_of
