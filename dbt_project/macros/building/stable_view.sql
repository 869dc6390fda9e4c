{# A view that is replaced in place, so that users' views and grants on it survive. #}
{% materialization stable_view, adapter='postgres' %}
    {% set relation = this.incorporate(type='view') %}
    {% set query = inline_ephemeral_models(sql) %}
    {% set present, wanted = present_and_wanted_columns(relation, query) %}

    {% call statement('main') %}
        {# PostgreSQL lets a view gain columns only at its end. #}
        create or replace view {{ relation }} as
        select {{ (present | list + wanted | list) | unique | join(', ') }} from ({{ query }}
        ) as model
    {% endcall %}
    {% do persist_docs(relation, model) %}

    {% do adapter.commit() %}
    {{ return({'relations': []}) }}
{% endmaterialization %}
