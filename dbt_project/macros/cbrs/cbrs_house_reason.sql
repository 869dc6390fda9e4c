{# CBRS's own reason for rejecting a record, in words. #}
{% macro cbrs_house_reason(code) -%}
    case {{ code }}
        when '01' then 'invalid field'
        when '02' then 'an associated record is invalid'
        when '03' then 'invalid length'
        when '04' then 'no asset record'
        when '05' then 'no tax lot'
        when '07' then 'the lots do not add up'
        when '09' then 'no corrected lot'
        when '10' then 'a lot came with a reject or request'
        else 'reason ' || {{ code }}
    end
{%- endmacro %}
