{% macro books__parts() %}
    {{ return([
        'status_lines',
    ]) }}
{% endmacro %}
