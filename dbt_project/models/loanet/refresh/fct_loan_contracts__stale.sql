{{ config(materialized='stale_keys') }}

with books_before as (
    select (
        select max(earlier.business_date) from {{ ref('stg_ledger__loaded_files') }} as earlier
        where
            starts_with(earlier.format, 'loanet')
            and (earlier.participant_id, earlier.zone) = (loads.participant_id, loads.zone)
            and earlier.business_date < loads.business_date
    ) as business_date
    from {{ source('ledger', 'loads') }} as loads
    where starts_with(format, 'loanet') and {{ is_changed_file() }}
)

select business_date from books_before
where business_date is not null
union
select business_date from {{ stored('fct_loan_contracts') }}
where is_carried_over_reject and accrues_until > (select min(business_date) from books_before)
