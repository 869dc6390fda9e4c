{% macro books__parts() %}
    {{ return([
    ]) }}
{% endmacro %}
