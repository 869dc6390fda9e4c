{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['file_id', 'weight'],
        follows=['correspondent_positions__stale'],
        tracks=['participant_id', 'cusip', 'settlement_date'],
    ),
    indexes=[{'columns': ['file_id', 'weight']}, {'columns': ['cusip', 'settlement_date']}],
) }}

with

{% set terms = 'participant_id, cusip, settlement_date, side, quantity, amount' %}

movements as (

    select file_id, 1 as weight, {{ terms }} from {{ ref('nscc__trades') }}
    where {{ is_stale_file('file_id', 'weight = 1') }}
    union all
    select ended_by_file_id, -1 as weight, {{ terms }} from {{ ref('nscc__trades') }}
    where
        status = 'superseded'
        and ended_by_file_id is not null
        and {{ is_stale_file('ended_by_file_id', 'weight = -1') }}

)

select
    file_id,
    weight,
    participant_id,
    cusip,
    settlement_date,
    weight * sum(case when side = 'BUY' then quantity else -quantity end) as net_quantity,
    weight * sum(case when side = 'BUY' then -amount else amount end) as net_amount,
    weight * count(*) as trade_count,
    weight * count(*) filter (where amount is null) as unpriced_count
from movements
-- A relaxed edit can let a record through that has no place in a position.
where {{ are_known('participant_id', 'cusip', 'settlement_date', 'side', 'quantity') }}
group by file_id, weight, participant_id, cusip, settlement_date
