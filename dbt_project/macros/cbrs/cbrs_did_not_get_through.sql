{% macro cbrs_did_not_get_through() -%}
    house_status in ('rejected', 'not_returned')
{%- endmacro %}
