{# For the parts `sides` and `story`. #}

{# A relation: every item of these kinds that there has been, as it last was. An id finds it by index. #}
{% macro items_of(kinds) -%}
    (
        select * from (
            select distinct on (action_item_id) * from {{ source('ledger', 'item_events') }}
            order by action_item_id asc, entry_id desc
        ) as latest
        where kind in ('{{ kinds | join("', '") }}')
    )
{%- endmacro %}


{# A JSON object of these columns, in their order. `prefix` may be an alias, such as `ours.`. #}
{% macro terms_of(names, prefix='') -%}
    json_build_object(
        {%- for name in names %}'{{ name }}', {{ prefix }}{{ name }}{{ ', ' if not loop.last }}{% endfor -%}
    )
{%- endmacro %}


{# With every digit that matters, and no trailing zeros. #}
{% macro in_figures(number) -%}
    rtrim(to_char({{ number }}, 'FM{{ "999," * 10 }}990.{{ "9" * 20 }}'), '.')
{%- endmacro %}


{# Such as `BUY 1,000 037833100`. #}
{% macro deal_in_words(side, quantity='quantity', security='cusip') -%}
    nullif(concat_ws(' ', {{ side }}, {{ in_figures(quantity) }}, {{ security }}), '')
{%- endmacro %}


{# A query for the part `references`: a row of the relation for each of these that it has. #}
{% macro references_in(relation, references, record_kind) -%}
    {%- set columns = dict(kwargs, record_kind="'" ~ record_kind ~ "'") -%}
    {%- for reference in references %}
        select
            ({{ reference }})::text as reference
            {%- for name, stated in contracts().references.items() if name != 'reference' %},
            ({{ columns.get(name, name) }})::{{ stated.split()[0] }} as {{ name }}
            {%- endfor %}
        from {{ relation }}
        where {{ reference }} <> ''
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
