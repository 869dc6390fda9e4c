{{ config(materialized='stale_keys') }}

{% set reference_key = 'row(business_date, participant_id, xref)::text' %}

with

changed_days as (
    select business_date from {{ source('ledger', 'loads') }}
    where format in ('loanet-input', 'loanet-output') and {{ is_changed_file() }}
),

rejected as materialized (
    select business_date, {{ reference_key }} as reference from {{ ref('stg_loanet__output') }}
    where
        result = 'we_know_rejected'
        and business_date = any(array(select business_date from changed_days))
)

select business_date, group_key from {{ stored('int_loan_pairs') }}
where
    business_date = any(array(select business_date from changed_days))
    and (
        {{ is_changed_file() }}
        or {{ is_changed_file('their_file_id') }}
        or stand_in_file_id is not null
    )
union all
select business_date, {{ loan_group_key() }} from {{ ref('stg_loanet__output') }}
where result in ('we_know', 'they_know') and {{ is_changed_file() }}
union all
select business_date, {{ loan_group_key() }} from {{ ref('stg_loanet__input') }}
where
    business_date = any(array(select distinct business_date from rejected))
    -- IS TRUE has it hashed, however few rejects the planner expects.
    and ({{ reference_key }} in (select reference from rejected)) is true
