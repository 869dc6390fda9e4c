{% for part in ['trade_items', 'unread_items', 'fails', 'break_items'] %}
    select
        {{ item_facts('part') }},
        is_old,
        {{ 'merged_into' if part == 'break_items' else 'null::text' }} as merged_into
    from {{ ref('ficc__' ~ part) }} as part
    {{ 'union all' if not loop.last }}
{% endfor %}
