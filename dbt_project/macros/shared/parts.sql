{% macro files__parts() %}
    {{ return([
        'doubts',
        'findings',
        'items',
        'kinds',
        'references',
        'story',
    ]) }}
{% endmacro %}
