{% macro nscc__parts() %}
    {{ return([
        'doubts',
        'items',
        'kinds',
        'listings',
        'needs',
        'payments',
        'references',
        'rejects',
        'sheets',
        'sides',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
