-- Over its whole life a repo moves no securities, and of money only what it earns or costs.
with

trades as (
    select
        service,
        participant_id,
        cusip,
        case transaction_type when 'BUY' then quantity when 'SELL' then -quantity end
            as net_quantity,
        case transaction_type
            when 'BUY' then -amount
            when 'SELL' then amount
            when 'REPO' then coalesce(start_amount, 0) - coalesce(amount, 0)
            when 'REVR' then coalesce(amount, 0) - coalesce(start_amount, 0)
        end as net_amount
    from {{ ref('fct_trades') }}
    where status in {{ settling_statuses() }} and has_terms
),

positions as (select * from {{ ref('fct_net_positions') }} where service in ('GSD', 'GCF'))

{{ totals_that_differ(
    'trades',
    'positions',
    by=['service', 'participant_id', 'cusip'],
    of=['net_quantity', 'net_amount'],
) }}
