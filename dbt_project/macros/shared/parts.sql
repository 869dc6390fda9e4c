{% macro adjustments__parts() %}
    {{ return(['doubts']) }}
{% endmacro %}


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
