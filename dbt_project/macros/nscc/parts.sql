{% macro nscc__parts() %}
    {{ return([
        'doubts',
        'payments',
        'status_lines',
    ]) }}
{% endmacro %}
