with

sent as (select file_id, 1 as records, quantity, amount from {{ ref('stg_loanet__input') }}),

-- Loanet's output stands in for a contract that no input has.
contracts as (
    select file_id, 1 as records, quantity, amount from {{ ref('fct_loan_contracts') }}
    where file_id not in (
        select files.file_id from {{ ref('stg_ledger__loaded_files') }} as files
        where files.format = 'loanet-output'
    )
)

{{ totals_that_differ('sent', 'contracts', by=['file_id'], of=['records', 'quantity', 'amount']) }}
