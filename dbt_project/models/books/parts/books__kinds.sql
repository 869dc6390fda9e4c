{% set compared = "'{book-trades, gsd-137, gsd-1017, gcf-752, nscc-03701, nscc-utc}'" %}

select
    *,
    kind <> 'clearing_file_awaited' as has_story,
    case
        when kind = 'book_missing' then '{book-trades}'
        when kind <> 'clearing_file_awaited'
            then array_remove({{ compared }}::text[], 'book-trades')
    end as rests_on
from (
    values
    ('book_mismatch', 'Book differs', false, {{ compared }}, null),
    ('book_missing', 'Not in our book', false, {{ compared }}, null),
    ('book_only', 'Only in our book', false, {{ compared }}, null),
    ('clearing_file_awaited', 'Book awaits a file', false, {{ compared }}, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
