{#
    A model `TABLE__stale` gives the stale keys of a table that no strategy would find. Its rows
    last only for the build, as its changes, which the table `follows`.
#}
{% materialization stale_keys, adapter='postgres' %}
    {% if is_partial_build() %}
        {% call statement('main') %}
            create temporary table {{ changes(this) }} on commit drop as
            {{ inline_ephemeral_models(sql) }}
        {% endcall %}
    {% else %}
        {% do store_result('main', response='NOT NEEDED') %}
    {% endif %}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{#
    The `tracks` columns of every row that a table has lost or gained in this build. In a unit test,
    the rows that are given for it.
#}
{% macro changes(relation) -%}
    {%- if execute and model.resource_type == 'unit_test' -%}
        {{ relation }}
    {%- else -%}
        pg_temp.{{ relation.identifier }}__changes
    {%- endif -%}
{%- endmacro %}


{#
    A table as the last build left it, for a model that is built before it: a `ref` would be a
    cycle. In a unit test, the rows that are given for `this`.
#}
{% macro stored(name) -%}
    {%- if execute and graph is defined and model.resource_type == 'model' -%}
        {{ graph.nodes['model.' ~ model.package_name ~ '.' ~ name].relation_name }}
    {%- else -%}
        {{ this }}
    {%- endif -%}
{%- endmacro %}


{# A condition: this build loads, supersedes, withdraws or replays the file. #}
{% macro is_changed_file(column='file_id') -%}
    {{ column }} in (select changed_files.file_id from {{ source('ledger', 'changed_files') }} as changed_files)
{%- endmacro %}
