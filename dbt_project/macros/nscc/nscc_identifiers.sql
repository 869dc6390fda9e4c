{# Four digits, however it was padded. A longer number keeps its digits. #}
{% macro nscc_participant(number) -%}
    case
        when octet_length({{ number }}) = 4 then {{ number }}
        else repeat('0', 4 - length(ltrim({{ number }}, '0'))) || ltrim({{ number }}, '0')
    end
{%- endmacro %}


{% macro cusip_in_isin() -%}
    nullif(substr(isin, 3, 9), '')
{%- endmacro %}


{# Only trades of this market can be ones that we submitted. #}
{% macro is_correspondent_market() -%}
    market = '100'
{%- endmacro %}
