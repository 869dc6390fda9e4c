{% macro nscc_record_kind() -%}
    case
        when reversal = 'R' then 'reversal'
        when trade_type = 'C' then 'correction'
        when trade_type = 'A' then 'as_of'
        else 'original'
    end
{%- endmacro %}


{% macro nscc_is_amendment() -%}
    record_kind in ('correction', 'reversal')
{%- endmacro %}


{# An original comes before its amendments. #}
{% macro nscc_stage() -%}
    ({{ nscc_is_amendment() }})::int
{%- endmacro %}


{% macro nscc_utc_record_kind() -%}
    case trade_report_type
        when '0' then 'original'
        when '2' then 'correction'
        when '4' then 'reversal'
    end
{%- endmacro %}
