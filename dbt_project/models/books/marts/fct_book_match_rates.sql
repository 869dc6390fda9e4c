{{ config(
    materialized='stable_table',
    meta=refreshed_from_date(['book-trades'], follows=['int_books']),
    indexes=[{'columns': ['business_date']}],
) }}

-- From a date on, since a break that waits for a clearing file is open only if it was before.

with

counted as (

    select
        books.*,
        counts.*,
        breaks.*,
        coalesce(contents.row_count, 0) as row_count,
        nets.cancelled_count
    from {{ ref('int_books') }} as books
    left join {{ ref('int_book_contents') }} as contents using (file_id, service)
    cross join
        lateral (
            select count(*) - coalesce(sum(row_count), 0) as cancelled_count
            from {{ ref('int_book_nets') }}
            where file_id = books.file_id and service = books.service
        ) as nets
    cross join
        lateral (
            select
                coalesce(sum(our_count) filter (where outcome = 'all'), 0) as our_count,
                coalesce(sum(their_count) filter (where outcome = 'all'), 0) as their_count,
                coalesce(sum(our_count + their_count) filter (where outcome = 'withheld'), 0)
                    as withheld_count,
                coalesce(sum(our_count + their_count) filter (where outcome <> 'all'), 0)
                    as unmatched_count
            from {{ ref('int_book_outcomes') }}
            where
                business_date = books.business_date
                and file_id = books.file_id
                and service = books.service
        ) as counts
    cross join
        lateral (
            select
                count(*) as break_count,
                coalesce(sum(amount_at_stake), 0) as amount_at_stake
            from {{ ref('fct_book_breaks') }}
            where file_id = books.file_id and service = books.service
        ) as breaks
    where books.service is not null and {{ is_stale('books.business_date') }}

)

select
    business_date,
    nullif(feed, '') as feed,
    service,
    scope,
    is_awaiting_file,
    our_count::int as our_row_count,
    their_count::int as their_trade_count,
    withheld_count::int as withheld_count,
    cancelled_count::int as cancelled_count,
    (row_count - cancelled_count - our_count)::int as out_of_scope_count,
    break_count::int as break_count,
    amount_at_stake,
    -- Cut, not rounded: 100 must mean that there is no break.
    case when not is_awaiting_file then trunc(
        100.0 * (our_count + their_count - unmatched_count)
        / nullif(our_count + their_count - withheld_count, 0),
        2
    ) end as match_percent,
    file_id,
    file_name
from counted
