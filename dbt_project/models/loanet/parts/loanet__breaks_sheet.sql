{{ private_view() }}

select
    business_date,
    participant_id,
    contra_id,
    cusip,
    direction,
    our_xref,
    break_type,
    array_to_string(differing_fields, ', ') as differing_fields,
    age_days,
    amount_at_stake,
    {% for term in loan_terms() %}
        our_{{ term }},
        their_{{ term }},
    {% endfor %}
    break_id,
    break_id as _item_action_item_id,
    'Loanet'::text as _item_service,
    'loan_' || break_type as _item_kind,
    file_id as _item_file_id
from {{ ref('fct_loan_breaks') }}
