{#
    Several MRO record types as one list. `columns` maps each name to its type; a record type
    whose layout lacks the field gives null. `error_fields` is made from the layout's error flags,
    and `digest` from the record's bytes.
    `instead` gives the SQL of a column that is not simply the field of its name.
#}
{% macro union_record_types(source_name, record_types, columns, instead={}) %}
    {%- for record_type in record_types %}
        {%- set fields = mro_fields(source_name ~ '__' ~ record_type) %}
        select
            load_id,
            record_number,
            is_rejected,
            '{{ record_type }}'::text as record_type
            {%- for name, type in columns.items() %},
            {% if name == 'error_fields' -%}
                {{ flagged_errors(fields) }}
            {%- elif name == 'digest' -%}
                {{ record_digest() }}
            {%- elif name in instead -%}
                {{ instead[name] }}
            {%- else -%}
                {{ name if name in fields else 'null::' ~ type }}
            {%- endif %} as {{ name }}
            {%- endfor %}
        from {{ source(source_name, record_type) }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{% endmacro %}


{% macro flagged_errors(fields) -%}
    array_remove(array[
        {%- for flag in fields | sort if flag.endswith('_error') %}
        case when {{ flag }} then '{{ flag.removesuffix('_error') }}' end{{ ',' if not loop.last }}
        {%- endfor %}
    ]::text[], null)
{%- endmacro %}


{# Long and credit are positive. An amount without a known sign is unknown, unless it is zero. #}
{% macro signed_amount(field) -%}
    case
        when {{ field }}_sign in ('L', 'C') or {{ field }} = 0 then {{ field }}
        when {{ field }}_sign in ('S', 'D') then -{{ field }}
    end
{%- endmacro %}


{# The same for a record in whichever file it stands. The bytes before these number it there. #}
{% macro record_digest() -%}
    hashtextextended(substr(raw, 17) || coalesce(substr(raw_overflow, 17), ''), 0)
{%- endmacro %}
