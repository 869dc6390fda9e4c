{% set days_shown = 30 %}
{% set in_order = 'order by service, file_name collate "C"' %}

-- For each feed, its books of their last date by that day.
select
    calendar.calendar_date as business_date,
    null::text as service,
    'books' as topic,
    concat(
        'Book', ' ' || books.feed,
        ' of ' || to_char(nullif(books.business_date, calendar.calendar_date), 'YYYY-MM-DD'),
        ': ', {{ counted('books.break_count', 'break') }},
        ', ' || {{ spelt_dollars('nullif(books.amount_at_stake, 0)') }},
        '. Matched: ', books.rates,
        '. ' || {{ counted('nullif(books.out_of_scope_count, 0)', 'row') }} || ' out of scope'
    ) as line,
    books.break_count > 0 or books.is_awaiting_file as needs_attention,
    null::numeric as amount,
    books.details,
    books.figures
from {{ source('ledger', 'calendar') }} as calendar
cross join
    lateral (
        select distinct on (feed)
            feed,
            business_date,
            sum(break_count) as break_count,
            sum(amount_at_stake) as amount_at_stake,
            sum(out_of_scope_count) as out_of_scope_count,
            bool_or(is_awaiting_file) as is_awaiting_file,
            string_agg(service || ' ' || case
                when is_awaiting_file then 'awaits its file'
                else coalesce(trim_scale(match_percent) || '%', 'none compared')
            end, ', ' {{ in_order }}) as rates,
            array_agg(concat(
                service, ': ', {{ counted('our_row_count', 'row') }}, ' of ours, ',
                {{ counted('their_trade_count', 'trade') }}, ' of theirs, ',
                {{ counted('break_count', 'break') }},
                ', ' || {{ spelt_dollars('nullif(amount_at_stake, 0)') }}
            ) {{ in_order }}) as details,
            jsonb_agg(jsonb_build_object(
                'business_date', business_date, 'feed', feed, 'file_name', file_name,
                'service', service, 'is_awaiting_file', is_awaiting_file,
                'our_row_count', our_row_count, 'their_trade_count', their_trade_count,
                'withheld_count', withheld_count, 'break_count', break_count,
                'amount_at_stake', amount_at_stake::text, 'match_percent', match_percent::text,
                'out_of_scope_count', out_of_scope_count
            ) {{ in_order }}) as figures
        from {{ ref('fct_book_match_rates') }}
        where
            business_date
            between calendar.calendar_date - {{ days_shown }} and calendar.calendar_date
        group by feed, business_date
        order by feed asc, business_date desc
    ) as books
