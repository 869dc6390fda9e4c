{% set terms = book_terms() | reject('in', ['side', 'quantity', 'cusip']) | list %}

with

-- Each break on the last day on which it was open.
breaks as (
    select distinct on (found_by, break_id) *
    from (
        select *, reference as found_by, to_json(breaks) as mart_row
        from {{ ref('fct_book_breaks') }} as breaks
        union all
        select *, their_reference as found_by, to_json(breaks) as mart_row
        from {{ ref('fct_book_breaks') }} as breaks
        where their_reference <> reference
    ) as days
    order by found_by asc, break_id asc, business_date desc
)

select
    found_by as reference,
    array[coalesce(breaks.reference, break_id)] as leads_to,
    true as is_found_by_leads,
    service,
    'Break with our book' as heading,
    break_id as chapter,
    business_date as happened_on,
    lines.*
from breaks
cross join
    lateral (
        values
        (
            0, true, format('%s %s, day %s', service, replace(break_type, '_', ' '), age_days),
            'differs in ' || nullif({{ in_words("array_to_string(differing_fields, ', ')") }}, ''),
            {{ terms_of(['amount_at_stake']) }}, null, null, 'book_breaks', breaks.mart_row
        ),
        (
            1, false, 'in our book', {{ deal_in_words('our_side', 'our_quantity', 'our_cusip') }},
            {{ terms_of(terms, 'our_') }}, breaks.file_id, breaks.record_number, null, null
        ),
        (
            2, false, 'at the clearing house',
            {{ deal_in_words('their_side', 'their_quantity', 'their_cusip') }},
            {{ terms_of(terms, 'their_') }}, their_file_id, their_record_number, null, null
        )
    ) as lines (
        place, is_summary, event, details, terms, file_id, record_number, listing, mart_row
    )
where lines.is_summary or lines.details is not null
