{% set compared = "'{book-trades, gsd-137, gsd-1017, gcf-752, nscc-03701, nscc-utc}'" %}

select
    *,
    kind <> 'clearing_file_awaited' as has_story
from (
    values
    ('book_mismatch', 'Book differs', false, {{ compared }}, null),
    ('book_missing', 'Not in our book', false, {{ compared }}, null),
    ('book_only', 'Only in our book', false, {{ compared }}, null),
    ('clearing_file_awaited', 'Book awaits a file', false, {{ compared }}, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
