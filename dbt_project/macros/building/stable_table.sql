{#
    A table that is never dropped, so that users' views and grants on it survive. Its rows are
    replaced by DELETE: TRUNCATE would make readers wait for the whole build.
#}
{% materialization stable_table, adapter='postgres' %}
    {% set relation = this.incorporate(type='table') %}
    {% set query = inline_ephemeral_models(sql) %}

    {% if is_partial_build() %}
        {% do compile_partial_build(relation, query) %}
    {% else %}
        {% do run_pre_hooks() %}
        {% set query = with_stand_ins(query) %}
        {% set query = query if is_in_one_transaction() else make_way_for_table(relation, query) %}
        {% set columns = align_columns(relation, query) %}
        {% if model.name in env_var('CLEARDAY_KEEP_ROWS', '').split() %}
            {% do store_result('main', response='KEPT') %}
        {% else %}
            {% call statement('main') %}
                {{ replace_rows(relation, query, columns | join(', ')) }}
            {% endcall %}
        {% endif %}
        {% do align_indexes(relation) %}
        {% call statement() %} analyze {{ relation }} {% endcall %}
        {% do persist_docs(relation, model) %}
        {% do run_post_hooks_and_commit(relation) %}
    {% endif %}

    {{ return({'relations': []}) }}
{% endmaterialization %}


{% macro compile_partial_build(relation, query) %}
    {% if config.meta_get('tracks') %}
        {% call statement() %}
            {{ keep_as('changes of ' ~ model.name) }}
            create temporary table {{ changes(relation) }} on commit drop as
            select {{ config.meta_get('tracks') | join(', ') }} from {{ relation }}
            with no data;
            analyze {{ changes(relation) }}
        {% endcall %}
    {% endif %}

    {# Filled in as it runs: a column that the table is to lose is still there now. #}
    {% set columns = '/* columns */' %}
    {% call statement('main') %}
        {{ keep_as('rows of ' ~ model.name) }}
        {% for hook in pre_hooks %} {{ render(hook.sql) }}
        ; {% endfor %}
        {{ replace_rows(relation, query, columns, config.meta_get('rebuilt_by')) }}
        {{ analyze_grown_tables([relation.schema], relation.identifier) }};
        {% for hook in post_hooks %} {{ render(hook.sql) }}
        ; {% endfor %}
    {% endcall %}
{% endmacro %}


{# PostgreSQL would compute a CTE that is read twice for all of history, before any filter. #}
{% macro inline_ephemeral_models(query) %}
    {{ return(modules.re.sub('(__dbt__cte__\\w+ as) \\(', '\\1 not materialized (', query)) }}
{% endmacro %}
