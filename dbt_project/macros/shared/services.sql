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


{# A query: these columns, by name and type, of each service's part. #}
{% macro union_of_services(part, columns) -%}
    select
        {%- for name, type in columns.items() %}
        null::{{ type }} as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    where false
    {%- for service in services_giving(part) %}
        union all
        select
            {%- for name, type in columns.items() %}
            {{ name }}::{{ type }} as {{ name }}{{ ',' if not loop.last }}
            {%- endfor %}
        from {{ ref(service ~ '__' ~ part) }}
    {%- endfor %}
{%- endmacro %}
