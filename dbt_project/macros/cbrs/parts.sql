{% macro cbrs__parts() %}
    {{ return([
        'alerts',
        'items',
        'kinds',
        'rejects',
        'status_lines',
    ]) }}
{% endmacro %}
