with

accepted as (
    select file_id, service, 1 as records from {{ ref('stg_book__rows') }}
    where not is_rejected and service is not null
),

-- What is out of scope is a remainder: below zero, a row has been compared twice.
accounted_for as (
    select
        file_id,
        service,
        our_row_count + cancelled_count + greatest(out_of_scope_count, 0) as records
    from {{ ref('fct_book_match_rates') }}
)

{{ totals_that_differ('accepted', 'accounted_for', by=['file_id', 'service'], of=['records']) }}
