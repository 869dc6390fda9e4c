{% macro nscc__parts() %}
    {{ return([
        'doubts',
        'payments',
    ]) }}
{% endmacro %}
