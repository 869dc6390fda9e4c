{#
    The services that give this part, as a model `SERVICE__part`. Each says which it gives in a
    macro `SERVICE__parts`, since dbt knows all macros, but no model, while it parses.
#}
{% macro services_giving(part) %}
    {% set services = [] %}
    {% for name in context.keys() | sort if name.endswith('__parts') and part in context[name]() %}
        {% do services.append(name.removesuffix('__parts')) %}
    {% endfor %}
    {{ return(services) }}
{% endmacro %}


{# A query: a part's columns, of each service that gives it, a firm's own included. #}
{% macro union_of_services(part, with_firms=true) -%}
    {%- set relations = [] -%}
    {%- for service in services_giving(part) -%}
        {%- do relations.append(ref(service ~ '__' ~ part)) -%}
    {%- endfor -%}
    {%- if with_firms and part in parts_of_firms() -%}
        {%- do relations.append(firm_table(part)) -%}
    {%- endif -%}
    {{ stacked(part, relations) }}
{%- endmacro %}


{#
    A query: the rows of these relations, in a part's columns. A name that a relation lacks is found
    in the outer query, which has the defaults. The planner sees through that, to the indexes.
#}
{% macro stacked(part, relations) -%}
    {%- set defaults, given = [], [] -%}
    {%- for name, stated in contracts()[part].items() -%}
        {%- set typed = '::' ~ stated.split()[0] ~ ' as ' ~ name -%}
        {%- set default = stated.partition(' default ')[2] -%}
        {%- do given.append(name ~ typed) -%}
        {%- if default or 'not null' not in stated or not relations -%}
            {%- do defaults.append((default or 'null') ~ typed) -%}
        {%- endif -%}
    {%- endfor -%}
    select given.*
    from (select {{ defaults | join(', ') }}) as left_out
    cross join lateral (
        {%- for relation in relations %}
        select {{ given | join(', ') }} from {{ relation }}
        {{ 'union all' if not loop.last }}
        {%- else %}
        select {{ given | join(', ') }} where false
        {%- endfor %}
    ) as given
{%- endmacro %}
