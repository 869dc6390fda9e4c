{# dbt's cache does not know of a view that has given way to a change in what it reads. #}
{% macro load_cached_relation(relation) %}
    {% set cached = adapter.get_relation(relation.database, relation.schema, relation.identifier) %}
    {% if cached and not relation_kind(cached) %}
        {% do adapter.cache_dropped(cached) %}
        {{ return(none) }}
    {% endif %}
    {{ return(cached) }}
{% endmacro %}
