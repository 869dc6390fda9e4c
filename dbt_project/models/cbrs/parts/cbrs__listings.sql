select
    'cost_basis_transfers' as listing,
    'fct_cost_basis_transfers' as mart
