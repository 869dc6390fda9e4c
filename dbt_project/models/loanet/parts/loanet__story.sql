-- A contract is in every day's book, so only the last is told.
select
    xref as reference,
    'Loanet' as service,
    'Stock loan' as heading,
    business_date as happened_on,
    replace(coalesce(compare_result, 'sent'), '_', ' ') as event,
    {{ deal_in_words('direction') }} as details,
    {{ terms_of(['amount', 'rebate_rate', 'contra_id', 'delivery_date']) }} as terms,
    file_id,
    record_number,
    'loan_contracts' as listing,
    to_json(contracts) as mart_row
from {{ ref('fct_loan_contracts') }} as contracts
where business_date = (
    select max(later.business_date) from {{ ref('fct_loan_contracts') }} as later
    where later.xref = contracts.xref
)
