{% macro cbrs__parts() %}
    {{ return([
        'alerts',
        'items',
        'kinds',
        'listings',
        'references',
        'rejects',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
