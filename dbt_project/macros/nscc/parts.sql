{% macro nscc__parts() %}
    {{ return([
        'doubts',
        'findings',
        'items',
        'kinds',
        'listings',
        'needs',
        'payments',
        'references',
        'rejects',
        'repeats',
        'sheets',
        'sides',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
