{# A firm edits a model freely: any column may go or change its type, and a view become a table. #}

{% macro relation_kind(relation) %}
    {% call statement('kind', fetch_result=true, auto_begin=false) %}
        select case relkind when 'v' then 'view' when 'm' then 'materialized view' else 'table' end
        from pg_class where oid = to_regclass('{{ relation }}')
    {% endcall %}
    {{ return(load_result('kind').data | map('first') | join) }}
{% endmacro %}


{# Deleting from what is still a view would delete from the table behind it. #}
{% macro drop_if_of_another_kind(relation, kind) %}
    {% if kind and kind != relation.type %}
        {% call statement() %} drop {{ kind }} if exists {{ relation }} {% endcall %}
    {% endif %}
{% endmacro %}


{#
    Altering a table locks its readers out until the commit, so the new rows are computed first.
    Gives the query that is left to run.
#}
{% macro make_way_for_table(relation, query) %}
    {% set kind = relation_kind(relation) %}
    {% set present, wanted = present_and_wanted_columns(relation, query) %}
    {% if not kind or kind == 'table' and present == wanted %}
        {{ return(query) }}
    {% endif %}
    {% call statement() %}
        create temporary table computed on commit drop as {{ query }}
    {% endcall %}
    {% do drop_if_of_another_kind(relation, kind) %}
    {% for name, type in wanted.items() if kind == 'table' and present.get(name, type) != type %}
        {% call statement() %}
            delete from {{ relation }};
            alter table {{ relation }} alter {{ name }} type {{ type }} using null
        {% endcall %}
    {% endfor %}
    {{ return('select * from pg_temp.computed') }}
{% endmacro %}


{# A view can be replaced in place only while it keeps every column and type. #}
{% macro make_way_for_view(relation, query) %}
    {% set present, wanted = present_and_wanted_columns(relation, query) %}
    {% do drop_if_of_another_kind(relation, relation_kind(relation)) %}
    {% if present.items() | reject('in', wanted.items()) | list %}
        {% call statement() %} drop view if exists {{ relation }} {% endcall %}
    {% endif %}
{% endmacro %}
