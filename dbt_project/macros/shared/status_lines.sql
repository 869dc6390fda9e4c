{#
    A query: for each day, a line about our submissions that a clearing house did not take. As items
    they are often too small to be listed. `fates` has the words for each kind, the worst first.
#}
{% macro not_through_lines(service, fates) -%}
    select
        calendar.calendar_date as business_date,
        '{{ service }}' as service,
        'not through' as topic,
        format('Not through {{ service }}: %s. First: %s', told.counts, told.example) as line,
        true as needs_attention,
        null::numeric as amount,
        null::text[] as details,
        null::jsonb as figures
    from {{ source('ledger', 'calendar') }} as calendar
    cross join lateral (
        select
            string_agg({{ spelt_number('item_count') }} || ' ' || words, ', ' order by place) as counts,
            (array_agg(largest order by place))[1] as example
        from (
            select
                fates.place,
                fates.words,
                count(*) as item_count,
                (array_agg(
                    items.reference order by items.amount_at_stake desc nulls last, items.reference collate "C"
                ))[1] as largest
            from unnest(array{{ fates.keys() | list }}, array{{ fates.values() | list }})
                with ordinality as fates (kind, words, place)
            inner join {{ ref('registered_items') }} as items using (kind)
            where
                items.kind = any(array{{ fates.keys() | list }})
                and items.opened_on <= calendar.calendar_date
                and items.state in ('open', 'awaiting_approval')
            group by fates.place, fates.words
        ) as by_fate
    ) as told
    where told.counts is not null
{%- endmacro %}
