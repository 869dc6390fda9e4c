{{ private_view() }}

select
    business_date,
    feed,
    service,
    reference,
    break_type,
    array_to_string(differing_fields, ', ') as differing_fields,
    age_days,
    amount_at_stake,
    {% for term in book_terms() %}
        our_{{ term }},
        their_{{ term }},
    {% endfor %}
    probable_reference,
    probable_reason,
    file_name,
    record_number,
    their_file_name,
    their_record_number,
    break_id,
    break_id as _item_action_item_id,
    opened_on as _item_opened_on,
    age_days as _item_age_days
from {{ ref('fct_book_breaks') }}
