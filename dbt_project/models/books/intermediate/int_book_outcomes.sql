{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(['business_date'], follows=['int_books']),
    indexes=[{'columns': ['business_date']}],
) }}

-- No break is claimed while the clearing house's record of the trade is unreadable.
-- The joins of large sets are full, since PostgreSQL never runs a full join as a nested loop.

with

differences as materialized (

    select
        row_number() over () as row_id,
        *
    from {{ ref('int_book_differences') }}

),

unread as materialized (

    select
        row_number() over () as unread_id,
        *
    from {{ ref('int_book_blind_spots') }}

),

breaks as materialized (

    select * from differences
    where outcome not in ('all', 'withheld') and exists (select 1 from unread)

),

-- References come round again, but no record is about a trade that was done after it.
named as materialized (

    select row_id, unread_id
    from (
        select *, unnest(array[our_reference, their_reference, house_id]) as name from breaks
    ) as breaks
    full join (
        select *, unnest(array[reference, house_id]) as name from unread
    ) as unread using (file_id, service, name)
    where coalesce(
        row_id + unread_id is not null
        and (breaks.participant_id = unread.participant_id) is not false
        and (coalesce(our_trade_date, their_trade_date) <= unread_from) is not false,
        false
    )

),

-- What can be read of the records that name no break, and may be all that there is of a trade.
clues as materialized (

    select distinct
        file_id,
        service,
        participant_id,
        unread_from,
        cusip,
        contra_id,
        settlement_date
    from unread
    full join named using (unread_id)
    where coalesce(
        row_id is null and may_be_new and (cusip is not null or reference is null), false
    )

),

-- The house's other trades with those terms wait too: with it, they may match the rows as a group.
alike as (

    select
        row_id,
        bool_or(outcome = 'book_only') over (
            partition by file_id, service, cusip, clues.contra_id, clues.settlement_date
        ) as is_explained
    from (
        select *, coalesce(our_cusip, their_cusip) as cusip from breaks
        where outcome <> 'mismatch'
    ) as breaks
    full join clues using (file_id, service, cusip)
    where coalesce(
        row_id is not null
        and unread_from is not null
        and (coalesce(our_trade_date, their_trade_date) <= unread_from) is not false
        and (
            (clues.participant_id, clues.contra_id, clues.settlement_date) = (
                breaks.participant_id,
                coalesce(our_contra_id, their_contra_id),
                coalesce(our_settlement_date, their_settlement_date)
            )
        ) is not false,
        false
    )

),

-- With no reference or security, a record may be any trade of its settlement date, or of its day.
unknown as materialized (

    select
        *,
        {{ settlement_day('unread_from', 1, 'service') }} as next_day
    from clues
    where cusip is null

),

held_back as (

    select row_id from named
    union
    select row_id from alike
    where is_explained
    union
    select row_id from breaks
    inner join unknown using (file_id, service)
    where
        outcome = 'book_only'
        and (breaks.participant_id = unknown.participant_id) is not false
        and (our_trade_date <= unread_from) is not false
        and coalesce(
            our_settlement_date = unknown.settlement_date,
            our_settlement_date <= next_day or our_trade_date = unread_from
        )

)

select
    business_date,
    file_id,
    service,
    case when held_back.row_id is null then outcome else 'withheld' end as outcome,
    our_count,
    their_count,
    holder,
    participant_id,
    our_reference,
    their_reference,
    house_id,
    differing_fields,
    {% for term in book_terms() %}
        our_{{ term }},
        their_{{ term }},
    {% endfor %}
    record_number,
    their_file_id,
    their_record_number
from differences
full join held_back on differences.row_id = held_back.row_id
