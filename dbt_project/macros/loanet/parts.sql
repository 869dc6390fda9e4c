{% macro loanet__parts() %}
    {{ return([
        'items',
        'kinds',
        'listings',
        'references',
        'rejects',
        'sheets',
        'sides',
        'story',
    ]) }}
{% endmacro %}
