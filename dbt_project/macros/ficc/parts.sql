{% macro ficc__parts() %}
    {{ return([
        'doubts',
        'payments',
        'status_lines',
    ]) }}
{% endmacro %}
