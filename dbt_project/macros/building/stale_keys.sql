{# What a model uses to recompute only what has changed. See docs/building-marts.md. #}

{#
    Wraps the query for the keys to recompute, and stands first after the model's `with`.
    The materialization cuts it out and runs it first, so that the planner can count the keys.
#}
{% macro stale_keys() %}
    {%- if is_partial_build() -%}
        /* stale keys */ stale as ({{ caller() }}) /* stale keys */
    {%- elif not execute -%}
        {%- do caller() -%}  {#- While it parses, dbt must see the query's refs. #}
    {%- endif -%}
{% endmacro %}


{# A condition: these expressions, by default the model's `rebuilt_by` columns, are a stale key. #}
{% macro is_stale() %}
    {%- set expressions = varargs -%}
    {%- if is_partial_build() -%}
        ({{ (expressions or config.meta_get('rebuilt_by')) | join(', ') }})
        in (select * from pg_temp.stale_keys)
    {%- else -%}
        true
    {%- endif -%}
{% endmacro %}


{# `is_stale()` for the key `file_id`. Unlike a join, it reaches the indexes within a union. #}
{% macro is_stale_in_a_union() %}
    {{- 'file_id = any(array(table pg_temp.stale_keys))' if is_partial_build() else 'true' -}}
{% endmacro %}


{# A condition: some stale key has this value in one of its columns. #}
{% macro is_in_a_stale_key(column) %}
    {%- if is_partial_build() -%}
        {{ column }} in (select stale_keys.{{ column }} from pg_temp.stale_keys)
    {%- else -%}
        true
    {%- endif -%}
{% endmacro %}


{# The `tracks` columns of every row that a table has lost or gained in this build. #}
{% macro changes(relation) -%}
    pg_temp.{{ relation.identifier }}__changes
{%- endmacro %}
