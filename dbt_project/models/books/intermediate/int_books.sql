{{ config(
    materialized='stable_table',
    meta=refreshed_by_date(['book-trades'], follows=['int_books__stale'], tracks=['business_date']),
) }}

with

files as materialized (

    select
        *,
        case
            when format in ('gsd-137', 'gsd-1017') then 'GSD'
            when format = 'gcf-752' or format = 'gcf-754' and not is_format_certain then 'GCF'
            when format in ('nscc-03701', 'nscc-utc') then 'NSCC'
        end as service,
        -- Who sends a file every day. We send a 03701 only when we have something for it.
        case
            when format = 'nscc-utc' then 'NSCC'
            when format <> 'nscc-03701' then {{ firm_number('participant_id') }}
        end as sender
    from {{ ref('stg_ledger__loaded_files') }}

),

books as materialized (

    select
        covered.*,
        {{ settlement_day('covered.settlement_day', -1, 'covered.service') }} as day_before
    from (
        select
            *,
            {{ settlement_day('business_date + 1', -1, 'service') }} as settlement_day
        from {{ ref('int_book_coverage') }}
    ) as covered

),

progress as (

    select
        books.*,
        greatest(
            settlement_day, case when last_trade_date <= business_date then last_trade_date end
        )
            as needed_to,
        case
            when exists (
                select sender from files
                where
                    service = books.service
                    and business_date between books.day_before and books.business_date
                    and (sender = 'NSCC' or sender = any(coalesce(participant_ids, array[sender])))
                group by sender
                having max(business_date) < books.settlement_day
            ) then day_before
            else (
                select max(business_date) from files
                where service = books.service and business_date <= books.business_date
            )
        end as loaded_to,
        not exists (
            select from files
            where
                service is not null
                and business_date between books.settlement_day and books.business_date
        ) as is_first_to_come
    from books

)

select
    file_id * 4 + coalesce(array_position('{GSD,GCF,NSCC}', service), 0) as book_id,
    file_id,
    file_name,
    feed,
    business_date,
    service,
    coalesce(stated ->> 'scope', 'open') as scope,
    case when stated -> 'par_in_thousands' ? service then 1000 else 1 end as quantity_unit,
    participant_ids,
    other_books_ids,
    {% for term in optional_book_terms() %}
        has_{{ term }} is true as has_{{ term }},
    {% endfor %}
    -- A service had a quiet day if only the others' files came, and the book has nothing new.
    service is not null
    and coalesce(loaded_to < needed_to, true)
    and (is_first_to_come or coalesce(last_trade_date > loaded_to, true)) as is_awaiting_file
from progress
