{# CBRS makes a position long when a transfer agent or a fund is on either side. #}
{% macro cbrs_position_code(record) -%}
    case
        when
            'AGTNBR' in ({{ record }}.submitter_firm_type, {{ record }}.contra_firm_type)
            or {{ record }}.transaction_type in ('46', '51', '56', '57')
            then 'L'
        else {{ record }}.quantity_sign
    end
{%- endmacro %}
