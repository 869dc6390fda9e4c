select
    'loan_contracts' as listing,
    'fct_loan_contracts' as mart
