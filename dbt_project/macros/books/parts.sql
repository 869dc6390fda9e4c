{% macro books__parts() %}
    {{ return([
        'items',
        'kinds',
        'rejects',
        'status_lines',
    ]) }}
{% endmacro %}
