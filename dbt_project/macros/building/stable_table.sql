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


{# Replaces the rows of the stale keys, or else all, and notes whether that changed the table. #}
{% macro replace_rows(relation, query, columns, key=none) %}
    {% set tracked = config.meta_get('tracks', []) | join(', ') if is_partial_build() %}
    {% set parts = query.split('/* stale keys */') %}
    {% set is_replaced = is_stale() if key else 'true' %}
    {% set digest = 'hashtextextended(stored::text, 0)' if is_seen_by_readers() else '0' %}

    {% if key %}
        {# Made first, as the ephemeral models in front of its query may name it. #}
        create temporary table stale_keys as
        select {{ key | join(', ') }} from {{ relation }} with no data;
        insert into pg_temp.stale_keys
        {% if parts | length == 3 %}
            {{ parts[0] }} {{ parts[1] }} select distinct {{ key | join(', ') }} from stale;
            {% set query = parts[0] ~ parts[2] %}
        {% else %}
            select {{ key | join(', ') }} from ledger.changed_files;
        {% endif %}
        analyze pg_temp.stale_keys;
    {% endif %}
    create temporary table replaced (lost bigint, digest numeric, gained bigint);
    create temporary table if not exists changed_models (name text) on commit drop;

    {# One statement, so the model may read its own old rows. Counting makes the delete go first. #}
    with
    deleted as (
        delete from {{ relation }} as stored where {{ is_replaced }}
        returning {{ digest }} as row_digest {{ ', ' ~ tracked if tracked }}
    ),
    inserted as (
        insert into {{ relation }} ({{ columns }})
        select {{ columns }} from ({{ query }}
        ) as model
        where (select count(*) from deleted) >= 0
        returning {{ tracked or 1 }}
    )
    {% if tracked %},
        noted as (
            insert into {{ changes(relation) }}
            select {{ tracked }} from deleted union table inserted
        )
    {% endif %}
    insert into pg_temp.replaced
    select count(*), sum(row_digest), (select count(*) from inserted) from deleted;

    {# The new rows are read again only if as many came as went. #}
    insert into pg_temp.changed_models
    select '{{ relation.identifier }}' from pg_temp.replaced
    where lost <> gained or lost > 0 and digest is distinct from (
        select sum({{ digest }}) from {{ relation }} as stored where {{ is_replaced }}
    );

    drop table if exists pg_temp.replaced, pg_temp.stale_keys;
    {% if tracked %} analyze {{ changes(relation) }}; {% endif %}
{% endmacro %}


{# A mart, or a table that a view `mirrors`. The others' rows are not worth comparing. #}
{% macro is_seen_by_readers() %}
    {% set mirrored = [] %}
    {% for node in graph.nodes.values() if node.resource_type == 'model' %}
        {% do mirrored.extend(node.config.meta.get('mirrors', [])) %}
    {% endfor %}
    {{ return(model.schema == 'marts' or model.name in mirrored) }}
{% endmacro %}


{# PostgreSQL would compute a CTE that is read twice for all of history, before any filter. #}
{% macro inline_ephemeral_models(query) %}
    {{ return(modules.re.sub('(__dbt__cte__\\w+ as) \\(', '\\1 not materialized (', query)) }}
{% endmacro %}
