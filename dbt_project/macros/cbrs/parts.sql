{% macro cbrs__parts() %}
    {{ return([
        'status_lines',
    ]) }}
{% endmacro %}
