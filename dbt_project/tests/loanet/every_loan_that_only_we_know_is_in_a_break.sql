with ours as (select * from {{ ref('stg_loanet__output') }} where result = 'we_know')

{{ links_to_nothing('ours', '', ref('fct_loan_breaks')) }}
