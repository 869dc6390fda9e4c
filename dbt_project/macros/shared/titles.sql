{# Text that holds the names of fields. #}
{% macro in_words(text) -%}
    replace(replace(replace({{ text }}, '_', ' '), 'cusip', 'CUSIP'), 'xref', 'reference')
{%- endmacro %}


{% macro with_commas(number) -%}
    to_char({{ number }}, 'FM{{ "999," * 10 }}990.00')
{%- endmacro %}
