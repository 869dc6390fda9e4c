with

positions as (
    select service, participant_id, settlement_date, net_amount as amount
    from {{ ref('fct_net_positions') }}
    where service in ('GSD', 'GCF')
),

payments as (select * from {{ ref('fct_payments') }} where source in ('GSD trades', 'GCF trades'))

{{ totals_that_differ(
    'positions', 'payments', by=['service', 'participant_id', 'settlement_date'], of=['amount']
) }}
