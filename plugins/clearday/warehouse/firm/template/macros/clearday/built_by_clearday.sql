{# One of Clearday's marts is a model here only so that `ref()` finds it. Running it does nothing. #}
{% materialization built_by_clearday, adapter='postgres' %}
    {% do store_result('main', response='LEFT AS IT IS') %}
    {{ return({'relations': []}) }}
{% endmaterialization %}
