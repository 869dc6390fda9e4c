{% macro ficc__parts() %}
    {{ return([
        'doubts',
        'payments',
    ]) }}
{% endmacro %}
