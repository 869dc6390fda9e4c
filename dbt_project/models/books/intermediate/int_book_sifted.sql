{% set details = [
    'holder', 'participant_id', 'reference', 'house_id', 'id_use', 'file_id', 'record_number',
] + book_terms() %}

-- Nearly every reference plainly agrees, and is looked at no further.

with

sides as materialized (

    select * from {{ ref('int_book_sides') }}

),

keys as materialized (

    select
        pair_key,
        min(book_id) as book_id,
        bool_or(is_ours) as has_ours,
        not bool_and(is_ours) as has_theirs,
        bool_and(is_settling) as is_settling,
        sum(row_count) filter (where is_ours) as our_count,
        not bool_or(is_rejected)
        and min(terms_digest) = max(terms_digest)
        and count(*) filter (where is_ours) = 1
        and count(*) = 2
        and count(quantity + amount) = 2
        and min(quantity) = max(quantity)
        and min(amount) = max(amount) as is_plain
    from sides
    group by pair_key

),

-- The house's settling trades are never missed, and serve only a book that has such rows.
doubtful_keys as materialized (

    select pair_key, has_ours, has_theirs from keys
    where not is_plain and (
        has_ours
        or not is_settling
        or book_id in (select distinct book_id from sides where is_ours and is_settling)
    )

)

select
    book_id,
    pair_key,
    false as is_plain,
    has_ours,
    has_theirs,
    is_ours,
    is_rejected,
    is_settling,
    row_count,
    {{ details | join(', ') }}
from sides
-- PostgreSQL never runs a full join as a nested loop.
full join doubtful_keys using (pair_key)
where coalesce(has_ours is not null, false)

union all

select
    book_id,
    book_id::text collate "C" as pair_key,
    true as is_plain,
    true as has_ours,
    true as has_theirs,
    is_ours,
    false as is_rejected,
    false as is_settling,
    case when is_ours then our_count else their_count end::int as row_count
    {{ ', null' * details | length }}
from (
    select book_id, sum(our_count) as our_count, count(*) as their_count from keys
    where is_plain
    group by book_id
) as tallies
cross join unnest(array[true, false]) as owners (is_ours)
