with

positions as (
    select participant_id, settlement_date, net_amount as amount
    from {{ ref('fct_net_positions') }}
    where service = 'NSCC'
),

payments as (select * from {{ ref('fct_payments') }} where source = 'NSCC trades')

{{ totals_that_differ(
    'positions', 'payments', by=['participant_id', 'settlement_date'], of=['amount']
) }}
