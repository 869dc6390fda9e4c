{{ config(
    materialized='stable_table',
    meta=refreshed_from_date(['book-trades'], follows=['int_books']),
    indexes=[
        any_case_index('reference'),
        {'columns': ['business_date']},
        {'columns': ['file_id']},
        {'columns': ['reference']},
        {'columns': ['their_reference'], 'where': 'their_reference <> reference'},
    ],
) }}

{# The terms in which a row and a trade may differ and still be one, the likeliest first. #}
{% set slips = [
    'side', 'settlement_date', 'trade_date', 'contra_id', 'amount', 'quantity', 'cusip'
] %}
{% set price = 'round(amount / nullif(quantity, 0), 3)' %}

with

books as materialized (

    select
        *,
        dense_rank() over (partition by feed order by business_date) as book_number
    from {{ ref('int_books') }}
    where {{ is_stale() }}

),

described as (

    select
        outcomes.*,
        books.feed,
        books.file_name,
        books.book_number,
        books.is_awaiting_file,
        coalesce(our_reference, their_reference) as reference,
        {% for term in slips %}
            {{ if_given(term, 'coalesce(our_' ~ term ~ ', their_' ~ term ~ ')') }} as {{ term }},
        {% endfor %}
        case
            when coalesce(our_reference, their_reference) is not null then {{ stable_id(
                'feed', 'service', 'holder', 'coalesce(our_reference, their_reference)',
            ) }}
            else {{ stable_id(
                'feed', 'service', 'holder', 'outcome', 'coalesce(our_side, their_side)',
                'coalesce(our_cusip, their_cusip)', 'coalesce(our_quantity, their_quantity)',
                'coalesce(our_settlement_date, their_settlement_date)',
                'coalesce(our_contra_id, their_contra_id)',
            ) }}
        end collate "C" as break_key
    from {{ ref('int_book_outcomes') }} as outcomes
    inner join books using (file_id, service)
    where
        outcome in ('mismatch', 'book_only', 'house_only')
        and {{ is_stale('outcomes.business_date') }}

),

identified as materialized (

    select
        *,
        break_key || '-' || row_number() over (
            partition by break_key, business_date
            order by amount, trade_date, record_number, their_record_number
        ) as break_id
    from described

),

sightings as (

    select
        break_id,
        business_date,
        book_number,
        is_awaiting_file,
        business_date as opened_on,
        1 as age_days
    from identified
    {{ union_all_carried('fct_book_breaks__carried') }}

),

-- A spell is a run of consecutive books.
spells as (

    select
        *,
        book_number - row_number() over (partition by break_id order by business_date) as spell
    from sightings

),

-- While the clearing file is awaited, a known break stays and no new one opens.
vouched as (

    select
        *,
        bool_or(not is_awaiting_file) over (partition by break_id, spell order by business_date)
            as is_open
    from spells

),

ages as ({{ break_ages('vouched', 'is_open') }}),

-- The joins are full, so that none is a nested loop, however few breaks the planner expects.
breaks as materialized (

    select *
    from identified
    full join ages using (break_id, business_date)
    where coalesce(outcome is not null and age_days is not null, false)

),

-- One of each side, and no third, that agree in everything but one term.
lookalikes as (

    select
        rank,
        term,
        {% for owner, outcome in [('our', 'book_only'), ('their', 'house_only')] %}
            min(break_id) filter (where outcome = '{{ outcome }}') as {{ owner }}_id,
            min(reference) filter (where outcome = '{{ outcome }}') as {{ owner }}_reference,
            min(value) filter (where outcome = '{{ outcome }}') as {{ owner }}_value,
        {% endfor %}
        business_date
    from breaks  -- noqa: AL04
    cross join
        lateral (
            values
            {% for term in ['reference'] + slips %}
                (
                    {{ loop.index }},
                    '{{ term }}',
                    {{ term }}::text,
                    {{ digest_of_terms(slips, [term]) }}
                ),
            {% endfor %}
            -- At the same price.
            (
                99, 'quantity and amount', quantity::text,
                {{ digest_of_terms(slips + [price], ['quantity', 'amount']) }}
            )
        ) as slip (rank, term, value, others)
    where
        outcome <> 'mismatch'
        and (file_id, service) in (
            select file_id, service from breaks
            group by file_id, service
            having bool_or(outcome = 'book_only') and bool_or(outcome = 'house_only')
        )
    group by business_date, file_id, service, rank, term, others
    having count(*) = 2 and min(outcome) <> max(outcome)

),

ranked as (

    select
        *,
        rank = min(rank) over (partition by business_date, our_id)
        and rank = min(rank) over (partition by business_date, their_id) as is_likeliest
    from (
        select
            *,
            {{ is_anagram('our_value', 'their_value') }} as is_swapped
        from lookalikes
    ) as pairs
    where term <> 'quantity and amount' or is_swapped

),

pointers as (

    select
        business_date,
        ends.*,
        case
            when term = 'reference' and our_value = their_value
                then 'Only the participant differs.'
            else format(
                'Only the %s %s: %s in the book, %s at the clearing house%s.',
                replace(replace(replace(term, '_id', ''), '_', ' '), 'cusip', 'CUSIP'),
                case term when 'quantity and amount' then 'differ' else 'differs' end,
                coalesce(our_value, 'none'),
                coalesce(their_value, 'none'),
                case when is_swapped and term !~ 'side|date' then ' (swapped digits)' end
            )
        end as probable_reason
    from ranked
    cross join
        lateral (
            values (our_id, their_id, their_reference), (their_id, our_id, our_reference)
        ) as ends (break_id, probable_break_id, probable_reference)
    where is_likeliest

)

select
    business_date,
    break_id collate "default" as break_id,
    nullif(feed, '') as feed,
    service,
    participant_id,
    reference,
    outcome as break_type,
    differing_fields,
    opened_on,
    age_days,
    case
        when outcome = 'mismatch' and differing_fields <@ '{amount, quantity, start_amount}'
            then
                greatest(
                    {% for term in ['amount', 'start_amount'] %}
                        case
                            when '{{ term }}' = any(differing_fields)
                                then abs(coalesce(our_{{ term }}, 0) - their_{{ term }})
                        end,
                    {% endfor %}
                    round(
                        abs(our_quantity - their_quantity) * our_amount / nullif(our_quantity, 0), 2
                    )
                )
        else greatest(our_amount, their_amount)
    end as amount_at_stake,
    {% for term in book_terms() -%}
        our_{{ term }},
        their_{{ term }},
    {% endfor -%}
    our_count as our_row_count,
    their_count as their_trade_count,
    their_reference,
    house_id as their_trade_id,
    probable_break_id collate "default" as probable_break_id,
    probable_reference,
    probable_reason,
    their_file_id,
    (
        select files.file_name from {{ source('ledger', 'receipts') }} as files
        where files.file_id = breaks.their_file_id
    ) as their_file_name,
    their_record_number,
    file_id,
    file_name,
    record_number
from breaks
full join pointers using (break_id, business_date)
