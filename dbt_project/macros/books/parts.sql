{% macro books__parts() %}
    {{ return([
        'items',
        'kinds',
        'listings',
        'references',
        'rejects',
        'sheets',
        'sides',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
