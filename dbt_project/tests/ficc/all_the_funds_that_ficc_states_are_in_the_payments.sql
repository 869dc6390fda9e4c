with

records as (
    select file_id, 'GSD' as service, total_funds_obligation from {{ ref('stg_gsd__funds') }}
    union all
    select file_id, 'GCF', total_funds_obligation from {{ ref('stg_gcf__funds') }}
),

stated as (
    select service, participant_id, total_funds_obligation as amount
    from records
    inner join {{ ref('stg_ledger__loaded_files') }} using (file_id)
    -- The calendar ends there, so that evening's funds have no day to settle on.
    where business_date < '9999-12-31' or format = 'gsd-1018'
),

payments as (
    select * from {{ ref('fct_payments') }}
    where source in ('GSD funds AM', 'GSD funds PM', 'GCF funds')
)

{{ totals_that_differ('stated', 'payments', by=['service', 'participant_id'], of=['amount']) }}
