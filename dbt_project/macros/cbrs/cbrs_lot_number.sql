{# In the output an absent number comes back as zeros. Only a code says that a cost is truly zero. #}
{% macro cbrs_lot_number(name, places, is_output) -%}
    {%- set cut = 'trunc(lots.%s, %s)' % (name, places) if places else 'lots.' ~ name -%}
    {%- if not is_output -%}
        {{ cut }}
    {%- elif name in ('current_cost', 'original_cost') -%}
        case when lots.{{ name }} <> 0 or lots.zero_basis_code = '01' then {{ cut }} end
    {%- else -%}
        case when lots.{{ name }} <> 0 then {{ cut }} end
    {%- endif -%}
{%- endmacro %}
