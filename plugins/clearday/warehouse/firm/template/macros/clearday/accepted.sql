{# The accepted records of loaded files. Each staging table has an ephemeral model for this. #}
{% macro accepted(format, record) %}
    {% set staged = staged_records() %}
    {% set format_key = format | string | lower | replace('-', '_') %}
    {% set record_key = record | string | lower | replace('-', '_') %}
    {% if format_key not in staged %}
        {% do exceptions.raise_compiler_error(
            "There is no format '" ~ format ~ "'. Choose from "
            ~ staged | join(', ') | replace('_', '-') ~ '.'
        ) %}
    {% elif record_key not in staged[format_key] %}
        {% do exceptions.raise_compiler_error(
            "There is no record '" ~ record ~ "' in " ~ format ~ '. Choose from '
            ~ staged[format_key] | join(', ') ~ '.'
        ) %}
    {% endif %}
    {{ return(ref('staged__' ~ format_key ~ '__' ~ record_key)) }}
{% endmacro %}
