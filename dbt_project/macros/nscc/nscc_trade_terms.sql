{# A condition on `fct_nscc_trades`: NSCC accepted it, and it answers no record of ours. #}
{% macro is_street_trade() -%}
    outcome = 'accepted' and answers_file_id is null and not is_repeat
{%- endmacro %}


{#
    Such a trade that was submitted under a control number. Our record of it may have failed our
    edits, or be in a file that is not loaded.
#}
{% macro is_unclaimed_trade() -%}
    {{ is_street_trade() }} and {{ is_correspondent_market() }} and client_order_id is not null
{%- endmacro %}


{# The other firm of a row of `fct_correspondent_trades`. #}
{% macro correspondent_contra() -%}
    case side when 'BUY' then seller_id else buyer_id end
{%- endmacro %}


{# How many days apart two records are still taken for one trade, where no id says so. #}
{% macro nscc_days_apart() %}{{ return(10) }}{% endmacro %}


{# A query: the rows of `accepted` that are, or answer, a row of `nscc__trades`. #}
{% macro nscc_acceptances(file_id, record_number) -%}
    select * from (
        select * from accepted
        where answers_file_id = {{ file_id }} and answers_record_number = {{ record_number }}
        union all
        select * from accepted
        where file_id = {{ file_id }} and record_number = {{ record_number }}
    ) as either
    offset 0
{%- endmacro %}
