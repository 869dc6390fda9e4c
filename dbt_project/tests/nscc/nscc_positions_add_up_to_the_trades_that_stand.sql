-- The positions are kept as movements, in which a correction takes back what it supersedes.
with

standing as (
    select
        participant_id,
        settlement_date,
        1 as trade_count,
        case side when 'BUY' then quantity else -quantity end as net_quantity,
        case side when 'BUY' then -amount else amount end as net_amount
    from {{ ref('nscc__trades') }}
    where
        status <> 'superseded'
        and {{ are_known('participant_id', 'cusip', 'settlement_date', 'side', 'quantity') }}
),

positions as (select * from {{ ref('fct_net_positions') }} where service = 'NSCC')

{{ totals_that_differ(
    'standing',
    'positions',
    by=['participant_id', 'settlement_date'],
    of=['trade_count', 'net_quantity', 'net_amount'],
) }}
