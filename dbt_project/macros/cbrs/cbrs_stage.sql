{# Request, original, reject, correction. A content that cannot be read passes for an original. #}
{% macro cbrs_stage() -%}
    case record_content when '04' then 0 when '03' then 2 when '02' then 3 else 1 end
{%- endmacro %}
