{{ config(materialized='stale_keys') }}

with

ours as (
    select distinct file_id, business_date from {{ changes(ref('fct_correspondent_trades')) }}
),

theirs as (
    select * from {{ changes(ref('fct_nscc_trades')) }}
    where {{ is_street_trade() }}
),

control_numbers as (
    select xref from {{ ref('fct_correspondent_trades') }}
    where
        exists (select from {{ ref('fct_nscc_trades') }})
        and {{ nscc_is_amendment() }}
        and business_date = any(array(select business_date from ours))
    union
    select client_order_id from {{ ref('fct_nscc_trades') }}
    where
        {{ is_unclaimed_trade() }}
        and file_id = any(array(
            select distinct file_id from theirs
            where {{ is_correspondent_market() }}
        ))
    union
    select control_number from {{ stored('int_nscc_street_links') }}
    where
        file_ids && array(
            select file_id from ours
            union
            select file_id from theirs
        )
    union
    select control_number from {{ stored('int_nscc_street_links') }} as stored
    where exists (
        select from {{ ref('fct_correspondent_trades') }}
        where xref = stored.control_number and file_id in (select file_id from ours)
        offset 0  -- noqa: AM09
    )
)

select xref as control_number, date '-infinity' as trade_date from control_numbers
where xref <> ''
union all
select '' as control_number, trade_date from theirs
where trade_date is not null
