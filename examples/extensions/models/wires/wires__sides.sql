select
    reference as action_item_id,
    'We instructed' as our_title,
    'The bank posted' as their_title,
    json_build_object('value_date', our_date, 'amount', our_amount) as ours,
    json_build_object('value_date', their_date, 'amount', their_amount) as theirs
from {{ ref('int_wires') }}
where is_break
