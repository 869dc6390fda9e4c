{#
    A table that is never dropped, so that users' views and grants on it survive. Its rows are
    replaced by DELETE: TRUNCATE would make readers wait for the whole build.
#}
{% materialization stable_table, adapter='postgres' %}
    {% set relation = this.incorporate(type='table') %}
    {% set query = inline_ephemeral_models(sql) %}
    {% do run_pre_hooks() %}

    {% if is_partial_build() %}
        {% do recompute_stale_keys(relation, query) %}
        {% do run_hooks_in_place(post_hooks) %}
    {% else %}
        {% set query = with_stand_ins(query) %}
        {% if not is_in_one_transaction() %}
            {% set query = make_way_for_table(relation, query) %}
        {% elif is_private() and relation_kind(relation) == 'view' %}
            {% call beside_the_build() %} {{ set_aside(relation) }} {% endcall %}
        {% endif %}
        {% set columns = align_columns(relation, query) %}
        {% call statement('main') %}
            {{ replace_rows(relation, query, columns | join(', ')) }}
        {% endcall %}
        {% do align_indexes(relation) %}
        {% call statement() %} analyze {{ relation }} {% endcall %}
        {% do persist_docs(relation, model) %}
        {% do run_post_hooks_and_commit(relation) %}
    {% endif %}

    {{ return({'relations': []}) }}
{% endmaterialization %}


{% macro recompute_stale_keys(relation, query) %}
    {% call statement('columns', fetch_result=true) %}
        select string_agg(quote_ident(attname), ', ') from pg_attribute
        where attrelid = '{{ relation }}'::regclass and attnum > 0 and not attisdropped
    {% endcall %}
    {% set columns = load_result('columns').data[0][0] %}
    {% call statement('main') %}
        {% if config.meta_get('tracks') %}
            create temporary table {{ changes(relation) }} on commit drop as
            select {{ config.meta_get('tracks') | join(', ') }} from {{ relation }} with no data;
        {% endif %}
        {{ replace_rows(relation, query, columns, config.meta_get('rebuilt_by')) }}
        {{ analyze_grown_tables([relation.schema], relation.identifier) }}
    {% endcall %}
{% endmacro %}


{# PostgreSQL would compute a CTE that is read twice for all of history, before any filter. #}
{% macro inline_ephemeral_models(query) %}
    {{ return(modules.re.sub('(__dbt__cte__\\w+ as) \\(', '\\1 not materialized (', query)) }}
{% endmacro %}
