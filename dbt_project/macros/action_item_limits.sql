{# A file with more rejects than this has one fault, and is one action item. #}
{% macro most_rejects_listed() %}{{ return(1000) }}{% endmacro %}


{# How long an item stays listed when no later file is sure to close it. #}
{% macro days_listed() %}{{ return(30) }}{% endmacro %}


{# An array of the names of Clearday's formats, as opposed to a firm's. #}
{% macro own_formats() -%}
    {%- set sources = graph.get('sources', {}).values() if execute and graph is defined else [] -%}
    '{ {{ sources | map(attribute='source_name') | unique | sort | join(',') | replace('_', '-') }} }'
{%- endmacro %}
