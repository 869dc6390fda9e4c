{# A query: rows of the part `items`, as the register takes them. #}
{% macro causes_among(items) -%}
    select
        {% for name in item_fact_names() if name != 'amount_at_stake' %}
            causes.{{ name }},
        {% endfor %}
        case when {{ is_notice() }} then 0 else causes.amount_at_stake end as amount_at_stake,
        -- Null for a cause that is listed.
        case
            when causes.merged_into is not null
                then format('Its day has passed, so it is now part of the item %s.', causes.merged_into)
            when causes.is_old and {{ is_notice() }} then 'It is a notice, and its time is up.'
            else {{ why_it_is_before_the_list('causes.is_old', 'causes.opened_on') }}
        end as why_aged_out
    from {{ items }} as causes
    {{ join_kinds() }}
{%- endmacro %}
