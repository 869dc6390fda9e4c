select
    items.action_item_id,
    'Our book' as our_title,
    'The clearing house' as their_title,
    {{ terms_of(book_terms(), 'last_day.our_') }} as ours,
    {{ terms_of(book_terms(), 'last_day.their_') }} as theirs,
    last_day.differing_fields as differing_terms
from {{ items_of(['book_mismatch', 'book_only', 'book_missing']) }} as items
cross join lateral (
    select * from {{ ref('fct_book_breaks') }} as breaks
    where
        breaks.break_id = items.action_item_id
        and (breaks.reference = items.reference or breaks.reference is null)
    order by breaks.business_date desc
    limit 1
) as last_day
