select distinct on (break_id)
    break_id as action_item_id,
    'Our contract' as our_title,
    'The contra''s' as their_title,
    {{ terms_of(loan_terms(), 'our_') }} as ours,
    {{ terms_of(loan_terms(), 'their_') }} as theirs,
    differing_fields as differing_terms
from {{ ref('fct_loan_breaks') }}
order by break_id asc, business_date desc
