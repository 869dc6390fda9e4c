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


{#
    With no stale key the query is left out, as even planning it takes time. But a table that is
    refreshed by record gains a new file's rows with no key: see `rows_to_build`.
#}
{% macro recompute_stale_keys(relation, query) %}
    {% set key, tracked = config.meta_get('rebuilt_by'), config.meta_get('tracks') %}
    {% call statement('found', fetch_result=true) %}
        {% if tracked %}
            create temporary table {{ changes(relation) }} on commit drop as
            select {{ tracked | join(', ') }} from {{ relation }} with no data;
            analyze {{ changes(relation) }};
        {% endif %}
        select string_agg(quote_ident(attname), ', ') from pg_attribute
        where attrelid = '{{ relation }}'::regclass and attnum > 0 and not attisdropped
            {% if key and config.meta_get('refresh') != 'by_record' %}
                and exists ({{ stale_keys_of(relation, config.get('meta')) }})
            {% endif %}
    {% endcall %}
    {% set columns = load_result('found').data[0][0] %}
    {% if columns %}
        {% call statement('main') %}
            {{ replace_rows(relation, query, columns, key) }}
            {{ analyze_grown_tables([relation.schema], relation.identifier) }}
        {% endcall %}
    {% else %}
        {% do store_result('main', response='NOTHING STALE') %}
    {% endif %}
{% endmacro %}


{# PostgreSQL would compute a CTE that is read twice for all of history, before any filter. #}
{% macro inline_ephemeral_models(query) %}
    {{ return(modules.re.sub('(__dbt__cte__\\w+ as) \\(', '\\1 not materialized (', query)) }}
{% endmacro %}
