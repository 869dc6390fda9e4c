select
    reference as action_item_id,
    'wire_differs' as kind,
    reference,
    their_amount - coalesce(our_amount, 0) as amount_at_stake,
    value_date as opened_on,
    'The bank did not post this wire as we instructed it. Ask the bank why.' as what_to_do,
    file_id,
    record_number
from {{ ref('int_wires') }}
where is_break
