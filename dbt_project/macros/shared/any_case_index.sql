{#
    Finds a reference however it is typed: see `fct_references`. Those in capitals need no such
    index, so it is mostly empty.
#}
{% macro any_case_index(column) %}
    {% set capitals = 'upper(' ~ column ~ ' collate "C")' %}
    {{ return({'columns': [capitals], 'where': capitals ~ ' <> ' ~ column}) }}
{% endmacro %}
