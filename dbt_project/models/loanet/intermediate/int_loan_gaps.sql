{{ config(
    materialized='stable_table',
    meta=refreshed_by_date(['loanet-input', 'loanet-output']),
    indexes=[{'columns': ['business_date']}],
) }}

with

rejected as materialized (

    select business_date, participant_id, zone, xref, file_id
    from {{ ref('stg_loanet__input_rejects') }}
    where {{ is_stale() }}

    union all

    select business_date, participant_id, zone, xref, file_id
    from {{ ref('stg_loanet__output') }}
    where result in ('unreadable', 'we_know_rejected') and {{ is_stale() }}

),

-- Those that fct_loan_contracts has: in any zone, the output stands in for the input.
accepted as (

    select business_date, participant_id, xref from {{ ref('stg_loanet__input') }}
    where business_date = any(array(select distinct business_date from rejected))

    union all

    select business_date, participant_id, xref from {{ ref('stg_loanet__output') }}
    where
        result in ('matched', 'we_know')
        and business_date = any(array(select distinct business_date from rejected))

)

select business_date, participant_id, zone, xref, file_id
from rejected
-- PostgreSQL never runs a full join as a nested loop.
full join (select *, true as is_accepted from accepted) as found
    using (business_date, participant_id, xref)
where is_accepted is null and xref is not null
