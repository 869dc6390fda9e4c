{% macro cbrs__parts() %}
    {{ return([
    ]) }}
{% endmacro %}
