{{ config(
    meta={'rebuilt_by': ['business_date']},
    indexes=[
        any_case_index('xref'),
        {'columns': ['business_date', 'compare_result']},
        {'columns': ['file_id']},
        {'columns': ['xref', 'business_date', 'amount']},
    ],
) }}

with

{% call stale_keys() %} {{ changed_dates('loanet') }} {% endcall %}

files as materialized (

    select
        loanet.*,
        (
            select min(later.calendar_date) from {{ source('ledger', 'calendar') }} as later
            where
                {{ is_settlement_day('later', "'Loanet'") }}
                and later.calendar_date > days.calendar_date
        ) - days.calendar_date as days_to_next_settlement
    from {{ ref('int_loanet_files') }} as loanet
    left join {{ source('ledger', 'calendar') }} as days
        on loanet.business_date = days.calendar_date
    where {{ is_stale('loanet.business_date') }}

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

    select * from answered
    where result is null or (not is_in_input and result in ('matched', 'we_know'))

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
    {{ daily_rebate('contracts.amount', 'contracts.rebate_rate') }} as daily_rebate,
    -- The borrower has put up the cash, and so earns the rebate.
    {{ daily_rebate(
        "case contracts.direction when 'borrow' then 1 when 'loan' then -1 end * contracts.amount",
        'contracts.rebate_rate * files.days_to_next_settlement',
    ) }} as rebate_accrual,
    case
        when contracts.answer in ('we_know', 'we_know_rejected') then 'unmatched'
        when contracts.answer is not null then contracts.answer
        when files.is_compared then 'not_returned'
        else 'awaited'
    end as compare_result,
    contracts.internal_account,
    contracts.file_id,
    contracts.file_name,
    contracts.record_number
from contracts
inner join files on contracts.file_id = files.file_id
