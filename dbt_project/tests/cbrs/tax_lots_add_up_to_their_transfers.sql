with

transfers as (select * from {{ ref('fct_cost_basis_transfers') }}),

-- Lots in several currencies have no sum.
lots as (
    select
        transfer_id,
        count(*) as lot_count,
        count(*) filter (where current_cost is null) as lots_without_cost,
        case when count(distinct currency) <= 1 then sum(current_cost) end as current_cost
    from {{ ref('fct_tax_lots') }}
    group by transfer_id
)

{{ totals_that_differ(
    'transfers', 'lots', by=['transfer_id'], of=['lot_count', 'lots_without_cost', 'current_cost']
) }}
