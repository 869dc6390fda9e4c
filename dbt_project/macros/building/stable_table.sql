{#
    A table that is never dropped, so that users' views and grants on it survive. Its rows are
    replaced in one transaction, by DELETE: TRUNCATE would make readers wait for the whole build.
#}
{% materialization stable_table, adapter='postgres' %}
    {% set relation = this.incorporate(type='table') %}
    {% set query = inline_ephemeral_models(sql) %}
    {# If a database restart has cost this run its lock, another may be building too. #}
    {% call statement('lock') %}
        select pg_advisory_xact_lock(hashtext('{{ relation }}'))
    {% endcall %}
    {{ run_hooks(pre_hooks) }}

    {% if is_partial_build() %}
        {% call statement('main') %}
            {{ replace_stale_rows(relation, query) }}
            {{ analyze_grown_tables([relation.schema], relation.identifier) }};
        {% endcall %}
    {% else %}
        {% do align_columns(relation, query) %}
        {% call statement('main') %}
            delete from {{ relation }};
            {{ insert_rows(relation, query) }};
            {{ align_indexes(relation) }}
            {{ create_changes_table(relation) }}
            analyze {{ relation }};
        {% endcall %}
        {% do persist_docs(relation, model) %}
    {% endif %}

    {% do adapter.commit() %}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{% macro replace_stale_rows(relation, query) %}
    {% set key = config.meta_get('rebuilt_by') %}
    {% set tracked = config.meta_get('tracks', []) | join(', ') %}
    {% set parts = query.split('/* stale keys */') %}

    {% if key %}
        create temporary table stale_keys on commit drop as
        {% if parts | length == 3 %}
            {{ parts[0] }} {{ parts[1] }} select distinct {{ key | join(', ') }} from stale;
            {% set query = parts[0] ~ parts[2] %}
        {% else %}
            select {{ key | join(', ') }} from ledger.changed_files;
        {% endif %}
        analyze pg_temp.stale_keys;
    {% endif %}

    {# One statement, so the model may read its own old rows. Counting makes the delete go first. #}
    with deleted as (
        delete from {{ relation }} where {{ is_stale() if key else 'true' }}
        returning {{ tracked or 1 }}
    )
    {% if tracked %}, inserted as ( {% endif %}
    {{ insert_rows(relation, query) }} where (select count(*) from deleted) >= 0
    {% if tracked %}
        returning {{ tracked }})
        {# Noted with the change itself, so a build that is killed later forgets no vanished key. #}
        insert into {{ changes(relation) }} table deleted union table inserted;
        analyze {{ changes(relation) }}
    {% endif %};
{% endmacro %}


{% macro insert_rows(relation, query) %}
    {% set columns = column_list(relation) %}
    insert into {{ relation }} ({{ columns }})
    select {{ columns }} from ({{ query }}
    ) as model
{% endmacro %}


{% macro create_changes_table(relation) %}
    {% set columns = config.meta_get('tracks', []) | join(', ') %}
    drop table if exists {{ changes(relation) }};
    {% if columns %}
        create table {{ changes(relation) }} as select {{ columns }} from {{ relation }} limit 0;
    {% endif %}
{% endmacro %}


{# PostgreSQL would compute a CTE that is read twice for all of history, before any filter. #}
{% macro inline_ephemeral_models(query) %}
    {{ return(modules.re.sub('(__dbt__cte__\\w+ as) \\(', '\\1 not materialized (', query)) }}
{% endmacro %}
