{% set listed, added = listed_book_terms(), added_book_terms() %}

with

books as materialized (

    select * from {{ ref('int_books') }}
    where service is not null and {{ is_stale('business_date') }}

),

pairs as materialized (

    select * from {{ ref('int_book_pairs') }}

),

units as materialized (

    select
        book_id,
        min(holder) as holder,
        bool_and(is_withheld) as is_withheld,
        min(participant_id) as participant_id,
        min(house_id collate "C") as house_id,
        bool_or(side in ('REPO', 'REVR')) filter (where is_ours)
        and bool_and(side in ('BUY', 'SELL')) filter (where not is_ours) as is_repo_to_us_alone,
        {% for owner, is_owner in [('our', 'is_ours'), ('their', 'not is_ours')] %}
            coalesce(sum(row_count) filter (where {{ is_owner }}), 0) as {{ owner }}_count,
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
    from pairs
    -- PostgreSQL never runs a full join as a nested loop.
    full join (
        select
            file_id,
            row_number() over (order by business_date, file_name collate "C", sha256) as place
        from {{ ref('stg_ledger__loaded_files') }}
        where exists (select 1 from books)
    ) as files using (file_id)
    where coalesce(not is_matched, false)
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
        coalesce(sum(row_count) filter (where is_ours), 0) as our_count,
        coalesce(sum(row_count) filter (where not is_ours), 0) as their_count
    from pairs
    group by book_id
) as totals using (book_id)
