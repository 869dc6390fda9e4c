{# The order of a firm's own records, which owes nothing to the order of their arrival. #}
{% macro record_order() -%}
    business_date, file_name collate "C", sha256 collate "C", record_number
{%- endmacro %}
