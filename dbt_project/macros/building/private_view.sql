{# A view among the marts' models that is for Clearday's own use. #}
{% macro private_view() -%}
    {{ config(
        materialized='stable_view',
        schema='intermediate',
        contract={'enforced': false},
        meta={'mirrors': []},
    ) }}
{%- endmacro %}
