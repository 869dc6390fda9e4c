{{ config(materialized='stale_keys') }}

with

book_dates as (
    select business_date from {{ source('ledger', 'loads') }}
    where format = 'book-trades' and {{ is_changed_file() }}
),

books as (
    select feed, business_date from {{ ref('stg_ledger__loaded_files') }}
    where format = 'book-trades'
),

clearing_loads as (
    select * from {{ source('ledger', 'loads') }}
    where format ~ '^(gsd|gcf|nscc)-' and format = any({{ own_formats() }})
),

-- The files whose records a change has followed or answered.
followed as (
    select file_id from {{ changes(ref('fct_nscc_trades')) }}
    union
    select answers_file_id from {{ changes(ref('fct_nscc_trades')) }}
    union
    select file_id from {{ changes(ref('fct_correspondent_trades')) }}
    where not is_counted
    union
    select file_id from {{ changes(ref('int_ficc_unread_records')) }}
    union
    select file_id from {{ changes(ref('int_nscc_unread_records')) }}
)

-- What a book has is still covered on its feed's next date, and for some days.
select min(later.business_date) as business_date
from book_dates
inner join books as later on book_dates.business_date < later.business_date
group by book_dates.business_date, later.feed
union
select later.business_date
from book_dates
inner join books as later
    on later.business_date - book_dates.business_date between 1 and {{ days_covered() }}
union
select business_date from books
where business_date >= (
    select min(business_date) from clearing_loads
    where
        {{ is_changed_file() }}
        or file_id in (select file_id from followed)
        or created_at >= (
            select min(changed_loads.created_at) from clearing_loads as changed_loads
            where {{ is_changed_file() }}
        )
)
