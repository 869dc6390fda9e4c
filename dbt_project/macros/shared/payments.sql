{# A query: what each service knows of its money. #}
{% macro payments_of_services() -%}
    {{ union_of_services('payments') }}
{%- endmacro %}


{# A query: why a payment may not be right. A doubt with no participant is about all of them. #}
{% macro doubts_of_services() -%}
    {{ union_of_services('doubts') }}
{%- endmacro %}


{#
    A query: what a format's file bears on. `due` names the payments that it makes, of its day or the
    next settlement day. It may also change the others of those two days, and less surely those after.
#}
{% macro needs_of_services() -%}
    {{ union_of_services('needs') }}
{%- endmacro %}


{# How many days ahead the trades of a record or file that nobody could read may settle. #}
{% macro days_in_reach() %}{{ return(30) }}{% endmacro %}


{# A query: the payments of a cause's source and participant between two dates. #}
{% macro payments_between(payments, cause, first_date, last_date) -%}
    select payments.participant_id, payments.settlement_date
    from {{ payments }} as payments
    where
        payments.source = {{ cause }}.source
        and payments.service = split_part({{ cause }}.source, ' ', 1)
        and (payments.participant_id = {{ cause }}.participant_id) is not false
        and payments.settlement_date between {{ first_date }} and {{ last_date }}
    -- Keeps the planner from adding up any other day.
    offset 0
{%- endmacro %}
