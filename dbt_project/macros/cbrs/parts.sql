{% macro cbrs__parts() %}
    {{ return([
        'alerts',
        'findings',
        'items',
        'kinds',
        'listings',
        'references',
        'rejects',
        'repeats',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
