{#
    A view that is replaced in place, so that users' views and grants on it survive. Replacing one
    locks its readers out. So that is done only if it has changed, and at the end of the build;
    until then a temporary view stands in for it.
#}
{% materialization stable_view, adapter='postgres' %}
    {% set relation = this.incorporate(type='view') %}
    {% set stand_in = 'pg_temp.' ~ relation.identifier %}
    {% set query = inline_ephemeral_models(sql) %}
    {% do run_pre_hooks() %}
    {% if not is_in_one_transaction() %} {% do make_way_for_view(relation, query) %} {% endif %}
    {% set trial = with_stand_ins(query) %}
    {% set present, wanted = present_and_wanted_columns(relation, trial) %}
    {# PostgreSQL lets a view gain columns only at its end, and lose none. #}
    {% set is_made_anew = present and is_private() and (
        present.items() | reject('in', wanted.items()) | list or relation_kind(relation) != 'view'
    ) %}
    {% set kept = [] if is_made_anew else present | list %}
    {% set columns = (kept + wanted | list) | unique | join(', ') %}

    {% call statement('main', fetch_result=true) %}
        create view {{ stand_in }} as select {{ columns }} from ({{ trial }}
        ) as model;
        select pg_get_viewdef('{{ stand_in }}'::regclass)
            is distinct from pg_get_viewdef(to_regclass('{{ relation }}'))
    {% endcall %}

    {% if load_result('main').data[0][0] %}
        {% call statement() %}
            create temporary table if not exists changed_models (name text) on commit drop;
            insert into pg_temp.changed_models values ('{{ relation.identifier }}')
        {% endcall %}
        {% call at_end_of_build() %}
            drop view if exists {{ stand_in }} cascade;
            {{ set_aside(relation) if is_made_anew }}
            create or replace view {{ relation }} as select {{ columns }} from ({{ query }}
            ) as model
        {% endcall %}
    {% else %}
        {% call statement() %} drop view {{ stand_in }} {% endcall %}
    {% endif %}

    {# dbt's own would look for the columns now. #}
    {% if config.persist_relation_docs() %}
        {% call at_end_of_build() %}
            comment on view {{ relation }} is {{ postgres_escape_comment(model.description) }};
            {% for name, column in model.columns.items() if adapter.quote(name) in wanted %}
                comment on column {{ relation }}.{{ adapter.quote(name) }}
                is {{ postgres_escape_comment(column.description) }};
            {% endfor %}
        {% endcall %}
    {% endif %}

    {% do run_post_hooks_and_commit(relation) %}
    {% do store_result('main', response='VIEW') %}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{# The query as it will be at the end of the build, when changed views have been replaced. #}
{% macro with_stand_ins(query) %}
    {% call statement('stand_ins', fetch_result=true) %}
        select relname from pg_class where relnamespace = pg_my_temp_schema() and relkind = 'v'
    {% endcall %}
    {% set names = load_result('stand_ins').data | map('first') | join('|') %}
    {% set pattern = '(?:"[^"]+"\\.)?"(?:marts|intermediate)"\\."(' ~ names ~ ')"' %}
    {{ return(modules.re.sub(pattern, 'pg_temp.\\1', query)) }}
{% endmacro %}
