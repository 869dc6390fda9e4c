with

theirs as (
    select file_id, record_number, 1 as records, amount from {{ ref('stg_loanet__output') }}
    where result = 'they_know'
),

breaks as (
    select
        their_file_id as file_id,
        their_record_number as record_number,
        1 as records,
        their_amount as amount
    from {{ ref('fct_loan_breaks') }}
    where their_file_id is not null
)

{{ totals_that_differ(
    'theirs', 'breaks', by=['file_id', 'record_number'], of=['records', 'amount']
) }}
