{# A file's name without its dates and times, which is the same from day to day. #}
{% macro name_pattern(file_name='file_name') -%}
    regexp_replace({{ file_name }}, '[0-9][-0-9.]{5,}', '', 'g')
{%- endmacro %}
