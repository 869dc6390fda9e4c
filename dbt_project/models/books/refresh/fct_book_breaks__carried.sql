select
    earlier.break_id,
    earlier.business_date,
    0 as book_number,
    false as is_awaiting_file,
    earlier.opened_on,
    earlier.age_days
from (
    select distinct file_id from {{ ref('int_books') }}
    where (feed, business_date) in (
        select feed, max(business_date) filter (where business_date < {{ first_stale_date() }})
        from {{ ref('int_books') }}
        group by feed
        having max(business_date) >= {{ first_stale_date() }}
    )
) as last_books
cross join lateral (
    select * from {{ stored('fct_book_breaks') }}
    where file_id = last_books.file_id
    offset 0  -- noqa: AM09
) as earlier
