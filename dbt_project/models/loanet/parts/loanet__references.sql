{{ config(meta={'mirrors': ['fct_loan_contracts']}) }}

{{ references_in(
    ref('fct_loan_contracts'), ['xref'], 'loan_contract', service="'Loanet'", status='compare_result',
) }}
