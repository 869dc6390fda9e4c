{% macro ficc__parts() %}
    {{ return([
        'alerts',
        'doubts',
        'items',
        'kinds',
        'payments',
        'rejects',
        'status_lines',
    ]) }}
{% endmacro %}
