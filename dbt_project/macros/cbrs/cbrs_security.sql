{# The option's terms, else the country and CUSIP, else the description. #}
{% macro cbrs_security() -%}
    case
        when asset_category = 'OPT'
            then concat_ws(
                ' ', option_symbol, to_char(option_expiry_date, 'YYYY-MM-DD'), put_or_call,
                trim_scale(strike_whole + strike_fraction)
            )
        when cusip is not null then coalesce(isin_country, 'US') || cusip
        else asset_description
    end
{%- endmacro %}
