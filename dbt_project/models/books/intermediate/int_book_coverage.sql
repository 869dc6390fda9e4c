with

every_book as materialized (

    select
        file_id,
        file_name,
        sha256,
        coalesce(feed, '') as feed,
        business_date,
        dense_rank() over (partition by feed order by business_date) as date_number
    from {{ ref('stg_ledger__loaded_files') }}
    where format = 'book-trades'

),

books as materialized (

    select
        *,
        {{ setting('feeds') }}::jsonb -> feed as stated
    from every_book
    where {{ is_stale('business_date') }}

),

-- A null for the participants stands for all.
contents as not materialized (

    select
        *,
        case when names_participants then named_ids end as participant_ids
    from every_book
    inner join {{ ref('int_book_contents') }} using (file_id)

),

own as materialized (

    select * from contents
    where {{ is_stale('business_date') }}

),

expected as (

    select
        feed,
        date_number,
        jsonb_array_elements_text(stated -> 'services') as service,
        null as participant_id,
        null::date as last_trade_date
    from books
    union
    select
        dates.feed,
        dates.date_number,
        contents.service,
        unnest(coalesce(contents.participant_ids, '{null}')) as participant_id,
        contents.last_trade_date
    from (select distinct feed, date_number, business_date from books) as dates
    inner join contents on dates.feed = contents.feed and dates.date_number > contents.date_number
    where
        dates.date_number = contents.date_number + 1
        -- A service may have no row for days, unless it has moved to another feed.
        or dates.business_date - contents.business_date <= {{ days_covered() }} and not exists (
            select from own
            where
                (own.business_date, own.service) = (dates.business_date, contents.service)
                and own.feed <> dates.feed
                and (own.participant_ids && contents.participant_ids) is not false
        )

),

lacking as (

    select
        feed,
        date_number,
        service,
        max(last_trade_date) as last_trade_date,
        case when every(participant_id is not null) then array_agg(distinct participant_id) end
            as participant_ids
    from expected
    where
        not exists (
            select from own
            where
                (own.feed, own.date_number, own.service)
                = (expected.feed, expected.date_number, expected.service)
                and (
                    expected.participant_id is null
                    or own.participant_ids is null
                    or expected.participant_id = any(own.participant_ids)
                )
        )
    group by feed, date_number, service

),

-- One book of the date answers for what all of them lack: if it can, one that has the service.
assigned as (

    select distinct on (feed, date_number, service)
        books.file_id,
        service,
        lacking.last_trade_date,
        lacking.participant_ids
    from lacking
    inner join books using (feed, date_number)
    left join own using (feed, date_number, file_id, service)
    order by
        feed, date_number, service, own.row_count is null, books.file_name collate "C", books.sha256

),

covered as (

    select
        file_id,
        service,
        {% for term in optional_book_terms() %}
            own.has_{{ term }},
        {% endfor %}
        greatest(own.last_trade_date, assigned.last_trade_date) as last_trade_date,
        own.participant_ids || assigned.participant_ids as participant_ids
    from own
    full join assigned using (file_id, service)

)

-- A book that covers no service has a row too: it ends the breaks of the date before.
select
    file_id,
    books.file_name,
    books.feed,
    books.business_date,
    books.stated,
    covered.service,
    {% for term in optional_book_terms() %}
        covered.has_{{ term }},
    {% endfor %}
    covered.last_trade_date,
    covered.participant_ids,
    array(
        select unnest(own.named_ids) as participant_id from own
        where
            (own.feed, own.date_number, own.service)
            = (books.feed, books.date_number, covered.service)
            and own.file_id <> books.file_id
        order by participant_id
    ) as other_books_ids
from books
left join covered using (file_id)
