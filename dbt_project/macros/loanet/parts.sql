{% macro loanet__parts() %}
    {{ return([
        'items',
        'kinds',
        'rejects',
    ]) }}
{% endmacro %}
