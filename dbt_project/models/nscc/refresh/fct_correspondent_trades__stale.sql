{{ config(materialized='stale_keys') }}

{% set ours = stored('fct_correspondent_trades') %}

-- OFFSET keeps each lookup an index probe, however large the day seems to the planner.

with

-- These are about records that come in this build, and so are not stored yet.
answers_to_new as not materialized (
    select client_order_id, trade_date from {{ ref('fct_nscc_trades') }}
    where
        outcome = 'accepted'
        and answers_file_id = any(array(
            select file_id from {{ source('ledger', 'changed_files') }}
        ))
),

answered as (
    select stored.*
    from (
        select distinct answers_file_id, answers_record_number
        from {{ changes(ref('fct_nscc_trades')) }}
    ) as answers
    cross join
        lateral (
            select file_id, record_number, business_date, xref, trade_date from {{ ours }}
            where
                file_id = answers.answers_file_id and record_number = answers.answers_record_number
            offset 0  -- noqa: AM09
        ) as stored
    union all
    select file_id, record_number, business_date, xref, trade_date from {{ ours }}
    where
        coalesce(house_status, 'not_returned') = 'not_returned' and business_date = any(array(
            select business_date from {{ changes(ref('int_nscc_days')) }}
            union
            select business_date - generate_series(0, {{ nscc_days_apart() }})
            from {{ changes(ref('int_nscc_unread_records')) }}
        ))
    union all
    select file_id, record_number, business_date, xref, trade_date from {{ ours }}
    where
        house_status is distinct from 'accepted'
        and business_date = any(array(
            select
                business_date - generate_series(
                    0, least(business_date - trade_date, {{ nscc_days_apart() }})
                )
            from (
                select distinct business_date, trade_date from {{ changes(ref('fct_nscc_trades')) }}
            ) as days
        ))
        and (xref, trade_date) in (select client_order_id, trade_date from answers_to_new)
),

with_their_copies as (
    select file_id, record_number, business_date from answered
    union all
    select stored.*
    from (select distinct xref, trade_date from answered) as keys
    cross join lateral (
        select file_id, record_number, business_date from {{ ours }}
        where xref = keys.xref and trade_date = keys.trade_date
        offset 0  -- noqa: AM09
    ) as stored
),

unclaimed as (
    select * from {{ changes(ref('fct_nscc_trades')) }}
    where {{ is_street_trade() }} and {{ is_correspondent_market() }}
),

since as (
    select least(
        (
            select min(business_date) from {{ source('ledger', 'loads') }}
            where format = 'nscc-03701' and {{ is_changed_file() }}
        ),
        (select min(business_date) from with_their_copies),
        (select min(business_date) from unclaimed)
    ) as business_date
),

unread as (
    select client_order_id from {{ ref('int_nscc_unread_records') }}
    where not is_mended
),

relinked as (
    select xref from {{ ref('stg_nscc__trades') }}
    where
        {{ is_changed_file() }}
        and ({{ nscc_is_amendment() }} or xref in (select client_order_id from unread))
    union
    select xref from {{ ours }}
    where {{ nscc_is_amendment() }} and business_date >= (select business_date from since)
    union
    select client_order_id from {{ ref('fct_nscc_trades') }}
    where
        {{ nscc_is_amendment() }}
        and {{ is_unclaimed_trade() }}
        and business_date >= (select business_date from since)
    union
    select xref from {{ ours }}
    where ended_by_file_id = any(array(select distinct file_id from unclaimed))
    union
    select xref from {{ ours }}
    where
        exists (select from unread)
        and {{ is_changed_file() }}
        and xref in (select client_order_id from unread)
    union
    select client_order_id from {{ changes(ref('int_nscc_unread_records')) }}
)

select file_id, record_number from with_their_copies
union
select stored.*
from relinked
cross join lateral (
    select file_id, record_number from {{ ours }}
    where xref = relinked.xref
    offset 0  -- noqa: AM09
) as stored
