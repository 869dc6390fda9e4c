{# An array of the names of Clearday's formats, as opposed to a firm's. #}
{% macro own_formats() -%}
    {%- set sources = graph.get('sources', {}).values() if execute and graph is defined else [] -%}
    '{ {{ sources | selectattr('schema', 'eq', 'staging') | map(attribute='source_name') | unique | sort | join(',') | replace('_', '-') }} }'
{%- endmacro %}
