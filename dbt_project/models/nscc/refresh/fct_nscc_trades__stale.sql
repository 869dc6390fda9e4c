{{ config(materialized='stale_keys') }}

{% set theirs = stored('fct_nscc_trades') %}

-- OFFSET keeps each lookup an index probe, however large the day seems to the planner.

with

overlapping as (
    select stored.*
    from {{ changes(ref('int_nscc_overlaps')) }} as changed
    cross join lateral (
        select * from {{ theirs }}
        where file_id = changed.file_id and record_number = changed.record_number
        offset 0  -- noqa: AM09
    ) as stored
),

touched as (
    select client_order_id, trade_date, cusip from overlapping
    where {{ is_correspondent_market() }}
    union
    select client_order_id, trade_date, cusip from {{ ref('stg_nscc__utc') }}
    where {{ is_correspondent_market() }} and {{ is_changed_file() }}
    union
    select client_order_id, trade_date, cusip from {{ theirs }}
    where {{ is_correspondent_market() }} and {{ is_changed_file() }}
    union
    select client_order_id, trade_date, cusip from {{ theirs }}
    where {{ is_changed_file('answers_file_id') }}
    union
    select xref, trade_date, cusip from {{ ref('stg_nscc__trades') }}
    where {{ is_changed_file() }}
)

select file_id, record_number from overlapping
union all
select stored.file_id, stored.record_number
from touched
cross join
    lateral (
        select file_id, record_number from {{ theirs }}
        where
            coalesce(client_order_id, '') = coalesce(touched.client_order_id, '')
            and trade_date = touched.trade_date
            and cusip = touched.cusip
            and {{ is_correspondent_market() }}
        offset 0  -- noqa: AM09
    ) as stored
where exists (select from {{ theirs }})
