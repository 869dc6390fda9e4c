{% macro files__parts() %}
    {{ return([
        'doubts',
    ]) }}
{% endmacro %}
