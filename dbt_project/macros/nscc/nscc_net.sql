{# One CTS field less another. A blank is zero, and an unreadable one leaves the net unknown. #}
{% macro nscc_net(plus, minus) -%}
    case
        when undecodable && array['{{ plus }}', '{{ minus }}'] then null
        else coalesce({{ plus }}, 0)::numeric - coalesce({{ minus }}, 0)
    end
{%- endmacro %}
