{% macro ficc__parts() %}
    {{ return([
        'alerts',
        'doubts',
        'items',
        'kinds',
        'listings',
        'missing_files',
        'needs',
        'payments',
        'references',
        'rejects',
        'repeats',
        'sheets',
        'short_files',
        'sides',
        'snapshots',
        'status_lines',
        'story',
    ]) }}
{% endmacro %}
