{{ config(
    schema='intermediate',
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
    select ended_by_file_id, -1 from {{ changes(ref('fct_correspondent_trades')) }}
    where ended_by_file_id is not null
    union all
    select answers_file_id, 1 from {{ changes(ref('fct_nscc_trades')) }}
    where outcome = 'rejected' and answers_file_id is not null
    union all
    select file_id, 1 from {{ changes(ref('fct_nscc_trades')) }}
    where {{ is_street_trade() }}
{% endcall %}

-- A file adds its own records and takes back those that it supersedes, so a correction never has
-- an earlier day summed again.
movements as (

    select
        file_id,
        1 as weight,
        submitter_id,
        cusip,
        settlement_date,
        side,
        quantity,
        settlement_amount
    from {{ ref('fct_correspondent_trades') }}
    where house_status is distinct from 'rejected' and {{ is_stale('file_id', '1') }}

    union all

    -- The street's trades.
    select
        file_id,
        1 as weight,
        participant_id,
        cusip,
        settlement_date,
        side,
        quantity,
        settlement_amount
    from {{ ref('fct_nscc_trades') }}
    where {{ is_street_trade() }} and {{ is_stale('file_id', '1') }}

    union all

    select
        ended_by_file_id,
        -1 as weight,
        submitter_id,
        cusip,
        settlement_date,
        side,
        quantity,
        settlement_amount
    from {{ ref('fct_correspondent_trades') }}
    where status = 'superseded' and {{ is_stale('ended_by_file_id', '-1') }}

)

select
    file_id,
    weight,
    {{ nscc_participant('submitter_id') }} as participant_id,
    cusip,
    settlement_date,
    weight * sum(case when side = 'BUY' then quantity else -quantity end) as net_quantity,
    weight * sum(case when side = 'BUY' then -settlement_amount else settlement_amount end)
        as net_amount,
    weight * count(*) as trade_count,
    weight * count(*) filter (where settlement_amount is null) as unpriced_count
from movements
-- A relaxed edit can let a record through that has no place in a position.
where {{ are_known('submitter_id', 'cusip', 'settlement_date', 'side', 'quantity') }}
group by file_id, weight, submitter_id, cusip, settlement_date
