{# Figures in a sentence, as reports/wording.py spells them on the pages. #}

{% macro spelt_number(number) -%}
    rtrim(to_char({{ number }}, 'FM{{ "999," * 10 }}990.999999'), '.')
{%- endmacro %}


{% macro spelt_dollars(amount) -%}
    (case when {{ amount }} < 0 then '-$' else '$' end || {{ with_commas('abs(' ~ amount ~ ')') }})
{%- endmacro %}


{% macro counted(number, noun) -%}
    ({{ spelt_number(number) }} || ' {{ noun }}' || case {{ number }} when 1 then '' else 's' end)
{%- endmacro %}
