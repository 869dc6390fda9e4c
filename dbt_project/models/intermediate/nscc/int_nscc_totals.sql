{{ config(
    meta={'rebuilt_by': ['file_id'], 'tracks': ['trade_date', 'cusip']},
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['business_date']},
        {'columns': ['trade_date', 'cusip']},
    ],
) }}

with

records as (

    select
        true as is_reported,
        file_id,
        business_date,
        participant_id,
        cusip,
        trade_date,
        settlement_date,
        market,
        is_settlement_as_of,
        net_quantity,
        net_amount,
        record_number
    from {{ ref('stg_nscc__summaries') }}
    where {{ is_stale() }}

    union all

    select
        false as is_reported,
        file_id,
        business_date,
        participant_id,
        cusip,
        trade_date,
        settlement_date,
        market,
        false as is_settlement_as_of,
        case side when 'BUY' then quantity when 'SELL' then -quantity end as net_quantity,
        case side when 'BUY' then -settlement_amount when 'SELL' then settlement_amount end
            as net_amount,
        record_number
    from {{ ref('stg_nscc__utc') }}
    where
        outcome = 'accepted'
        -- The summary has neither trades that are excluded from clearing, nor ETMFs.
        and netting_code is distinct from '3'
        and security_type is distinct from '19'
        and {{ is_stale() }}

)

select
    is_reported,
    file_id,
    business_date,
    participant_id,
    cusip,
    trade_date,
    settlement_date,
    market,
    is_settlement_as_of,
    {{ sum_if_all_known('net_quantity') }} as net_quantity,
    {{ sum_if_all_known('net_amount') }} as net_amount,
    min(record_number) as record_number
from records
-- A relaxed edit can let a record through that has no place in a total.
where {{ are_known('participant_id', 'cusip', 'trade_date', 'settlement_date', 'market') }}
group by
    is_reported, file_id, business_date, participant_id, cusip, trade_date, settlement_date, market,
    is_settlement_as_of
