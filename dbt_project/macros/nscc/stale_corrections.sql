{#
    A query, for the tables whose key is a file and a weight. A file adds its own records and takes
    back those that it supersedes, so a correction never has an earlier day summed again. These are
    the stale keys of what files take back.
#}
{% macro stale_corrections() -%}
    {% for parent in ['fct_correspondent_trades', 'int_nscc_street_links'] %}
        select ended_by_file_id as file_id, -1 as weight from {{ changes(ref(parent)) }}
        where ended_by_file_id is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
{%- endmacro %}
