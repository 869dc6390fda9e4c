{{ config(
    materialized='stable_table',
    meta={
        'rebuilt_by': ['file_id', 'weight'],
        'tracks': ['participant_id', 'cusip', 'settlement_date'],
    },
    indexes=[{'columns': ['file_id', 'weight']}, {'columns': ['cusip', 'settlement_date']}],
) }}

with

{% call stale_keys() %}
    select file_id, 1 as weight from {{ source('ledger', 'changed_files') }}
    union all
    select file_id, 1 from {{ changes(ref('fct_correspondent_trades')) }}
    where is_restated or not is_counted
    union all
    select file_id, 1 from {{ changes(ref('fct_nscc_trades')) }}
    where {{ is_street_trade() }}
    union all
    {{ stale_corrections() }}
{% endcall %}

{% set terms = 'participant_id, cusip, settlement_date, side, quantity, amount' %}

movements as (

    select file_id, 1 as weight, {{ terms }} from {{ ref('nscc__trades') }}
    where {{ is_stale_at('file_id', 1) }}
    union all
    select ended_by_file_id, -1 as weight, {{ terms }} from {{ ref('nscc__trades') }}
    where
        status = 'superseded'
        and ended_by_file_id is not null
        and {{ is_stale_at('ended_by_file_id', -1) }}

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
