{% macro cbrs__parts() %}
    {{ return([
        'items',
        'kinds',
        'rejects',
        'status_lines',
    ]) }}
{% endmacro %}
