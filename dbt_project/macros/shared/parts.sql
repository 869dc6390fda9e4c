{% macro files__parts() %}
    {{ return([
        'doubts',
        'items',
        'kinds',
    ]) }}
{% endmacro %}
