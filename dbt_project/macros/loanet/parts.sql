{% macro loanet__parts() %}
    {{ return([
    ]) }}
{% endmacro %}
