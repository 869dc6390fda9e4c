{{ config(
    meta={'rebuilt_by': ['business_date']},
    indexes=[{'columns': ['business_date']}],
) }}

{% set listed = ['side', 'cusip', 'trade_date', 'settlement_date', 'contra_id', 'start_date'] %}
{% set added = ['quantity', 'amount', 'start_amount'] %}

-- The joins of large sets are full, since PostgreSQL never runs a full join as a nested loop.

with

{% call stale_keys() %}
    select business_date from {{ changes(ref('int_books')) }}
{% endcall %}

books as materialized (

    select
        *,
        row_number() over () as book_id
    from {{ ref('int_books') }}
    where service is not null and {{ is_stale() }}

),

-- A rejected row stands under each reference and participant that may be its own.
rejects_for_book as not materialized (

    select
        book_rows.*,
        unnest(coalesce(book_rows.shifted_cells, array[book_rows.reference])) as any_reference
    from {{ ref('stg_book__rows') }} as book_rows
    where book_rows.is_rejected

),

sides as materialized (

    select
        books.book_id,
        trades.*,
        keys.holder,
        (books.book_id || ' ' || keys.holder || coalesce(
            ' ' || trades.reference, '#' || trades.file_id || ' ' || trades.record_number
        )) collate "C" as pair_key,
        hash_record_extended(
            row(
                {%- for term in listed %}
                    {{ if_given(term, 'trades.' ~ term) }},
                {%- endfor %}
                {{ if_given('start_amount', 'trades.start_amount') }}
            ), 0
        ) as terms_digest
    from books
    cross join
        lateral (
            select
                true as is_ours, false as is_rejected, participant_id, reference,
                null as house_id, null::int as id_use, side, cusip,
                trim_scale(quantity * books.quantity_unit) as quantity, amount, trade_date,
                settlement_date, contra_id, start_date, start_amount, file_id, record_number
            from {{ ref('stg_book__rows') }}
            where
                file_id = books.file_id and service = books.service and not is_rejected
                and {{ is_in_book_scope('coalesce(trade_date, books.business_date)') }}
            union all
            select
                true as is_ours, true as is_rejected,
                unnest(case
                    when participant_id is null then coalesce(books.participant_ids, '{null}')
                    else array[participant_id]
                end) as participant_id,
                any_reference, null as house_id, null::int as id_use, side, cusip,
                quantity * books.quantity_unit as quantity, amount, trade_date,
                settlement_date, contra_id, start_date, start_amount, file_id, record_number
            from rejects_for_book
            where file_id = books.file_id and coalesce(service, books.service) = books.service
            union all
            select
                false as is_ours, false as is_rejected,
                {{ firm_number('participant_id') }} as participant_id, reference, house_id, id_use,
                side, cusip, trim_scale(abs(quantity)) as quantity, abs(amount) as amount,
                trade_date, settlement_date, {{ firm_number('contra_id') }} as contra_id,
                start_date, start_amount, file_id, record_number
            from (
                {{ ficc_trades_for_book() }}
                union all
                {{ correspondent_trades_for_book() }}
                union all
                {{ street_trades_for_book() }}
            ) as house
            offset 0  -- noqa: AM09, PRS
        ) as trades
    cross join
        lateral (
            select case when books.participant_ids is null then '' else trades.participant_id end
        ) as keys (holder)
    where books.participant_ids is null or trades.participant_id = any(books.participant_ids)

),

-- Nearly every reference plainly agrees, and is looked at no further.
doubtful_keys as materialized (

    select
        pair_key,
        bool_or(is_ours) as has_ours,
        not bool_and(is_ours) as has_theirs
    from sides
    group by pair_key
    having (
        bool_or(is_rejected)
        or min(terms_digest) <> max(terms_digest)
        or count(*) filter (where is_ours) <> 1
        or count(*) <> 2
        or count(quantity + amount) <> 2
        or min(quantity) <> max(quantity)
        or min(amount) <> max(amount)
    )

),

doubtful as materialized (

    select
        row_number() over () as row_id,
        sides.*,
        doubtful_keys.has_ours
    from sides
    full join doubtful_keys using (pair_key)
    where coalesce(doubtful_keys.has_ours is not null, false)

),

lone_keys as materialized (

    select
        pair_key,
        true as is_lone
    from doubtful_keys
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
        bool_or(is_rejected) over same_key as has_reject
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
        ) as is_in_matched_group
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

    select *, false as is_in_matched_group from paired
    where is_paired or has_reject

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

),

units as materialized (

    select
        book_id,
        min(holder) as holder,
        bool_or(has_reject) or bool_and(is_excused is true) as is_withheld,
        min(participant_id) as participant_id,
        min(house_id collate "C") as house_id,
        bool_or(side in ('REPO', 'REVR')) filter (where is_ours)
        and bool_and(side in ('BUY', 'SELL')) filter (where not is_ours) as is_repo_to_us_alone,
        {% for owner, is_owner in [('our', 'is_ours'), ('their', 'not is_ours')] %}
            count(*) filter (where {{ is_owner }} and not is_rejected) as {{ owner }}_count,
            min(reference collate "C") filter (where {{ is_owner }}) as {{ owner }}_reference,
            array_agg(distinct {{ direction('side') }}) filter (where {{ is_owner }})
                as {{ owner }}_way,
            {% for term in listed %}
                array_agg(distinct {{ term }}) filter (where {{ is_owner }})
                    as {{ owner }}_{{ term }},
            {% endfor %}
            {% for term in added %}
                sum({{ term }}) filter (where {{ is_owner }}) as {{ owner }}_{{ term }},
            {% endfor %}
        {% endfor %}
        bool_or(amount is null and not is_ours) as is_amount_unknown,
        min(record_number) filter (where is_ours) as record_number,
        min(array[files.place, record_number, file_id]) filter (where not is_ours) as their_record
    from grouped
    full join excused using (row_id)
    full join (
        select
            file_id,
            row_number() over (order by business_date, file_name collate "C", sha256) as place
        from {{ ref('stg_ledger__loaded_files') }}
        where exists (select 1 from books)
    ) as files using (file_id)
    where coalesce(not is_in_matched_group, false)
    group by book_id, unit

),

compared as (

    select
        units.*,
        books.business_date,
        books.file_id,
        books.service,
        case when our_count > 0 and their_count > 0 then array_remove(array[
            {% for term in book_terms() | sort %}
                case
                    when {{ 'books.has_' ~ term ~ ' and ' if term in optional_book_terms() }}(
                        {% if term == 'side' %}
                            is_repo_to_us_alone or {{ values_differ('our_way', 'their_way') }}
                        {% elif term == 'quantity' %}
                            coalesce(our_quantity, 0) <> their_quantity
                        {% elif term in added %}
                            {{ 'not is_amount_unknown and' if term == 'amount' }}
                            abs(coalesce(our_{{ term }}, 0) - their_{{ term }})
                            > {{ tolerance('book_amount') }}
                        {% else %}
                            {{ values_differ('our_' ~ term, 'their_' ~ term) }}
                        {% endif %}
                    ) then '{{ term }}'
                end{{ ',' if not loop.last }}
            {% endfor %}
        ], null) else '{}' end as differing_fields
    from units
    inner join books using (book_id)

),

faults as materialized (

    select
        *,
        case
            when is_withheld then 'withheld'
            when their_count = 0 then 'book_only'
            when our_count = 0 then 'house_only'
            else 'mismatch'
        end as outcome
    from compared
    where is_withheld or our_count = 0 or their_count = 0 or differing_fields <> '{}'

)

select
    business_date,
    file_id,
    service,
    outcome,
    our_count::int as our_count,
    their_count::int as their_count,
    holder,
    participant_id,
    our_reference collate "default" as our_reference,
    their_reference collate "default" as their_reference,
    house_id collate "default" as house_id,
    differing_fields,
    {% for term in book_terms() %}
        {% for one, other in [('our_', 'their_'), ('their_', 'our_')] %}
            {{ telling_value(one ~ term, other ~ term) if term in listed else one ~ term }}
                as {{ one ~ term }},
        {% endfor %}
    {% endfor %}
    record_number,
    their_record[3]::int as their_file_id,
    their_record[2]::int as their_record_number
from faults

union all

select
    books.business_date,
    books.file_id,
    books.service,
    'all' as outcome,
    totals.our_count::int as our_count,
    totals.their_count::int as their_count
    {{ ', null' * (9 + 2 * book_terms() | length) }}
from books
inner join (
    select
        book_id,
        count(*) filter (where is_ours and not is_rejected) as our_count,
        count(*) filter (where not is_ours) as their_count
    from sides
    group by book_id
) as totals using (book_id)
