-- The joins of large sets are full, since PostgreSQL never runs a full join as a nested loop.

with

books as materialized (

    select * from {{ ref('int_books') }}
    where service is not null and {{ is_stale('business_date') }}

),

doubtful as materialized (

    select
        row_number() over () as row_id,
        *
    from {{ ref('int_book_sifted') }}

),

lone_keys as materialized (

    select distinct
        pair_key,
        true as is_lone
    from doubtful
    where not has_theirs

),

-- A trade that no row has by its present reference goes to one that has another of its references.
new_keys as (

    select distinct on (row_id)
        row_id,
        pair_key as new_key
    from (
        select
            trades.row_id,
            former.unlikeliness,
            (trades.book_id || ' ' || trades.holder || ' ' || former.reference) collate "C"
                as pair_key
        from (
            select doubtful.*, books.service, books.business_date
            from doubtful
            inner join books using (book_id)
            where not has_ours and house_id is not null and exists (select 1 from lone_keys)
        ) as trades
        cross join lateral ({{ former_references() }}) as former
        where former.reference <> trades.reference
    ) as candidates
    full join lone_keys using (pair_key)
    where coalesce(is_lone and row_id is not null, false)
    order by row_id, unlikeliness

),

paired as materialized (

    select
        doubtful.*,
        coalesce(new_key, pair_key) as unit,
        bool_or(is_ours) over same_key and not bool_and(is_ours) over same_key as is_paired,
        bool_or(is_rejected) over same_key as has_reject,
        -- The book has this reference's later trades, and leaves out those that settle today.
        bool_or(not is_ours and not is_settling) over same_key
        and not bool_or(is_ours and is_settling) over same_key as is_about_later_trades
    from doubtful
    full join new_keys using (row_id)
    window same_key as (partition by coalesce(new_key, pair_key))

),

grouped as materialized (

    select
        paired.*,
        coalesce(
            sum(quantity) filter (where is_ours) over same_group
            = sum(quantity) filter (where not is_ours) over same_group
            and (
                bool_or(amount is null and not is_ours) over same_group
                or abs(sum(case when is_ours then amount else -amount end) over same_group)
                <= {{ tolerance('book_amount') }}
            ),
            false
        ) as is_matched
    from paired
    inner join books using (book_id)
    where not (is_paired or has_reject)
    window
        same_group as (
            partition by
                book_id, holder collate "C", cusip collate "C",
                {{ direction('side') }}, settlement_date,
                {{ if_given('contra_id', 'contra_id') }} collate "C"
        )

    union all

    select *, is_plain as is_matched from paired
    where is_paired or has_reject

),

-- The book need not have all of a group that settles today, so there one like trade is enough.
twins as (

    select
        row_id,
        row_number() over (alike order by is_ours, record_number) - case
            when is_ours then count(*) filter (where not is_ours) over alike else 0
        end <= least(
            count(*) filter (where is_ours) over alike,
            count(*) filter (where not is_ours) over alike
        ) as has_twin
    from grouped
    inner join books using (book_id)
    where is_settling and not (is_paired or has_reject or is_matched)
    window
        alike as (
            partition by
                book_id, holder collate "C", cusip collate "C", {{ direction('side') }},
                {{ if_given('contra_id', 'contra_id') }} collate "C", quantity, amount
        )

),

-- What can be read of the rejected rows whose reference found no trade.
unplaced_rejects as materialized (

    select distinct
        book_id,
        holder,
        coalesce(cusip, trim_scale(quantity)::text) as clue,
        side,
        contra_id,
        settlement_date
    from (
        select
            *,
            bool_or(is_paired) over (partition by file_id, record_number) as is_placed
        from paired
        where is_rejected
    ) as rejects
    where not is_placed

),

clues as (

    select
        book_id,
        holder,
        clue,
        array_agg(concat(
            {{ direction('side') }}, '/', contra_id, '/', settlement_date
        )) as other_terms
    from unplaced_rejects
    where clue is not null
    group by book_id, holder, clue

),

-- The trades that one of those may be: it has their CUSIP or quantity, and nothing against them.
excused as (

    select distinct
        row_id,
        true as is_excused
    from (
        select *, unnest(array[cusip, quantity::text]) as clue from paired
        where not is_ours and not is_paired and exists (select 1 from unplaced_rejects)
    ) as trades
    full join clues using (book_id, holder, clue)
    where coalesce(other_terms && (
        select array_agg(concat(its_side, '/', its_contra, '/', its_date))
        from
            unnest(array[{{ direction('side') }}, null]) as its_side,
            unnest(array[contra_id, null]) as its_contra,
            unnest(array[settlement_date, null]) as its_date
        where row_id is not null and other_terms is not null
    ), false)

)

select
    book_id,
    unit,
    is_matched or has_twin is true as is_matched,
    has_reject or is_excused is true as is_withheld,
    is_ours,
    row_count,
    holder,
    participant_id,
    reference,
    house_id,
    {{ book_terms() | join(', ') }},
    file_id,
    record_number
from grouped
full join twins using (row_id)
full join excused using (row_id)
where coalesce(
    is_ours or not is_settling or is_matched or has_twin or is_paired and not is_about_later_trades,
    false
)
