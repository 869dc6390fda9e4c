{#
    Net money, else first money, else quantity times price. A bond's price basis is unstated, and
    an unreadable amount has no stand-in, so those have none.
#}
{% macro nscc_settlement_amount() -%}
    case
        when net_amount > 0 then net_amount
        when 'net_amount' = any(undecodable) then null
        when principal_amount > 0 then principal_amount
        when 'principal_amount' = any(undecodable) or stock_or_bond = 'B' then null
        else round(quantity * price, 2)
    end
{%- endmacro %}
