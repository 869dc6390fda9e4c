{#
    For the tables that are rebuilt by file and weight. A file adds its own records and takes back
    those that it supersedes, so a correction never has an earlier day summed again.
#}

{# A query: the stale keys of what files take back. #}
{% macro stale_corrections() -%}
    {% for parent in ['fct_correspondent_trades', 'int_nscc_street_links'] %}
        select ended_by_file_id, -1 from {{ changes(ref(parent)) }}
        where ended_by_file_id is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
{%- endmacro %}


{# A condition: the file is stale at this weight. Unlike a join, it reaches a union's indexes. #}
{% macro is_stale_at(file_id, weight) -%}
    {%- if is_partial_build() -%}
        {{ file_id }} = any(array(
            select stale.file_id from pg_temp.stale_keys as stale where stale.weight = {{ weight }}
        ))
    {%- else -%}
        true
    {%- endif -%}
{%- endmacro %}
