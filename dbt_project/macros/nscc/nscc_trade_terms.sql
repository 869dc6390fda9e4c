{# A condition on `fct_nscc_trades`: NSCC accepted it, and it answers no record of ours. #}
{% macro is_street_trade() -%}
    outcome = 'accepted' and answers_file_id is null
{%- endmacro %}


{# The other firm of a row of `fct_correspondent_trades`. #}
{% macro correspondent_contra() -%}
    case side when 'BUY' then seller_id else buyer_id end
{%- endmacro %}
