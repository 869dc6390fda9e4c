{# The order of a firm's own records, which owes nothing to the order of their arrival. #}
{% macro record_order() -%}
    business_date, file_name collate "C", sha256 collate "C", record_number
{%- endmacro %}


{#
    The order of one key's records. Names do not tell which of a day's files came first, so the
    file that opens at the earlier stage of the key's life does: `file_stage` is that stage.
#}
{% macro order_on_key(file_stage='file_stage', among_namesakes='sha256 collate "C"') -%}
    business_date, {{ file_stage }}, file_name collate "C", {{ among_namesakes }}, record_number
{%- endmacro %}


{# The stage of the first record that this record's file has on the key. #}
{% macro file_stage(stage, key) -%}
    first_value({{ stage }}) over (partition by {{ key }}, file_id order by record_number)
{%- endmacro %}
