{# An id that depends on these values alone, so it is the same in every build and warehouse. #}
{% macro stable_id() -%}
    left(encode(sha256(convert_to(json_build_array({{ varargs | join(', ') }})::text, 'utf8')), 'hex'), 16)
{%- endmacro %}
