{#
    A query, for a model that is rebuilt by file and record and lists only stored rows as stale:
    the relation's rows of the changed files, and those that are stale.
#}
{% macro rows_to_build(relation) -%}
    select * from {{ relation }} where {{ is_changed_file() }}
    {% if is_partial_build() -%}
        union all
        select * from {{ relation }} where {{ is_stale() }} and not {{ is_changed_file() }}
    {%- endif %}
{%- endmacro %}
