{# A view among the marts' models that is for Clearday's own use. #}
{% macro private_view() -%}
    {{ config(materialized='stable_view', meta={'mirrors': []}) }}
{%- endmacro %}
