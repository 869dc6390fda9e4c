{# What people call the reconciliations' checks, where that is not their name with spaces. #}
{% macro check_titles() %}
    {{ return({
        'gcf_long_side': 'sign of all positions',
        'lock_up': 'lock-up',
        'mark_return': 'returned forward mark',
        'tap': 'TAP',
        'tap_total': 'total TAP',
    }) }}
{% endmacro %}


{% macro check_title() -%}
    coalesce('{{ tojson(check_titles()) }}'::jsonb ->> check_name, replace(check_name, '_', ' '))
{%- endmacro %}
