{% macro files__parts() %}
    {{ return([
        'doubts',
        'items',
        'kinds',
        'references',
        'story',
    ]) }}
{% endmacro %}
