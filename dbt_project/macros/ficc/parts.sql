{% macro ficc__parts() %}
    {{ return([
        'alerts',
        'doubts',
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
