select
    books.file_id,
    trades.*
from {{ ref('int_books') }} as books
inner join {{ ref('int_book_unread_trades') }} as trades using (service)
where
    {{ is_stale('books.business_date') }}
    and trades.unread_from <= books.business_date
    and coalesce(trades.mended_on > books.business_date, true)
