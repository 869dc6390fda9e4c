{{ config(
    materialized='stable_table',
    meta=refreshed_by_date(
        ['loanet-input', 'loanet-output'],
        follows=['fct_loan_contracts__stale'],
    ),
    indexes=[
        any_case_index('xref'),
        {'columns': ['business_date', 'compare_result']},
        {'columns': ['file_id']},
        {'columns': ['accrues_until'], 'where': 'is_carried_over_reject'},
        {'columns': ['xref', 'business_date', 'amount']},
    ],
) }}

with

books as materialized (

    select * from {{ ref('int_loan_books') }}
    where business_date >= (
        select min(business_date) from {{ ref('int_loanet_files') }}
        where {{ is_stale() }}
    )

),

files as materialized (

    select
        loanet.file_id,
        loanet.is_compared,
        books.stands_until
    from {{ ref('int_loanet_files') }} as loanet
    left join books using (participant_id, zone, business_date)
    where {{ is_stale() }}

),

gaps as (

    select
        *,
        (business_date = lag(stands_until) over (
            partition by participant_id, zone, xref order by business_date
        )) is not true as is_first
    from (
        select distinct participant_id, zone, xref, business_date, stands_until
        from books
        inner join {{ ref('int_loan_gaps') }} using (participant_id, zone, business_date)
    ) as days

),

-- A run of books in which a contract is rejected.
spells as materialized (

    select
        participant_id,
        zone,
        xref,
        min(business_date) as stands_until,
        max(stands_until) as carried_until
    from (
        select
            *,
            count(*) filter (where is_first) over (
                partition by participant_id, zone, xref order by business_date
            ) as spell
        from gaps
    ) as numbered
    group by participant_id, zone, xref, spell

),

records as (

    select
        *,
        null as result
    from {{ ref('stg_loanet__input') }}
    where {{ is_stale() }}

    union all

    select * from {{ ref('stg_loanet__output') }}
    where result <> 'they_know' and {{ is_stale() }}

),

-- A reference is unique only within a file, so the answer of its own zone counts first.
-- The results sort as matched, unreadable, we_know, we_know_rejected.
answered as (

    select
        *,
        bool_or(result is null) over same_reference as is_in_input,
        coalesce(
            result,
            min(result) over (partition by business_date, participant_id, xref, zone),
            min(result) over same_reference
        ) as answer
    from records
    window same_reference as (partition by business_date, participant_id, xref)

),

-- Our input is the book; the output stands in for a contract that no loaded input has.
contracts as (

    select
        answered.*,
        files.is_compared,
        files.stands_until,
        -- With no cash to earn a rebate, the rate is a fee that the borrower pays.
        case
            when coalesce(collateral_type in ('C', 'P', 'M'), true) then rebate_rate
            when amount <> 0 then -abs(rebate_rate)
        end as borrowers_rate
    from answered
    inner join files using (file_id)
    where result is null or (not is_in_input and result in ('matched', 'we_know'))

),

accruing as (

    select
        *,
        greatest(business_date, least(coalesce(carried_until, stands_until), term_date))
            as end_date
    from contracts
    -- PostgreSQL never runs a full join as a nested loop.
    full join spells using (participant_id, zone, xref, stands_until)
    where coalesce(file_id is not null, false)

)

select
    contracts.business_date,
    contracts.participant_id,
    contracts.zone,
    contracts.contra_id,
    contracts.xref,
    contracts.cusip,
    contracts.direction,
    {% for term in loan_terms() -%}
        contracts.{{ term }},
    {% endfor -%}
    {{ daily_rebate('contracts.amount', 'contracts.borrowers_rate') }} as daily_rebate,
    {{ daily_rebate(
        "case contracts.direction when 'borrow' then 1 when 'loan' then -1 end * contracts.amount",
        'contracts.borrowers_rate * (contracts.end_date - contracts.business_date)',
    ) }} as rebate_accrual,
    contracts.end_date as accrues_until,
    contracts.end_date - contracts.business_date as accrual_days,
    contracts.end_date > contracts.stands_until as is_carried_over_reject,
    case
        when contracts.answer in ('we_know', 'we_know_rejected') then 'unmatched'
        when contracts.answer is not null then contracts.answer
        when contracts.is_compared then 'not_returned'
        else 'awaited'
    end as compare_result,
    contracts.internal_account,
    contracts.file_id,
    contracts.file_name,
    contracts.record_number
from accruing as contracts
