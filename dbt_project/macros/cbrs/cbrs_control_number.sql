{#
    A direct presentation's control number is a day, a participant and the customer's account. A
    type that CBRS returned as asterisks may have been one.
#}
{% macro cbrs_masked_control_number() -%}
    case
        when transaction_type in ('41', '**') and length(control_number) > 8
            then left(control_number, 8) || {{ masked_account('substr(control_number, 9)') }}
        else control_number
    end
{%- endmacro %}


{# Masked only when it does have that form: any other number is needed whole to find a transfer. #}
{% macro cbrs_shown_control_number() -%}
    case
        when
            substr(control_number, 4, 5) in (right(submitter_id, 5), right(contra_id, 5))
            or strpos(control_number, receiver_account) > 0
            or strpos(control_number, deliverer_account) > 0
            then {{ cbrs_masked_control_number() }}
        else control_number
    end
{%- endmacro %}
