{% macro ficc__parts() %}
    {{ return([
        'doubts',
        'items',
        'kinds',
        'payments',
        'rejects',
        'status_lines',
    ]) }}
{% endmacro %}
