{# Why NSCC pended or rejected a trade, from its code of two digits. #}
{% macro nscc_reason(code) -%}
    {%- set reasons = {
        1: 'participant', 2: 'trade date', 3: 'security', 4: 'quantity', 5: 'price',
        6: 'trade source', 7: 'market', 8: 'several faults', 9: 'relationship', 10: 'explicit fee',
        12: 'message type', 13: 'trade type', 14: 'sending entity', 15: 'sequence number',
        16: 'submitted-by code', 17: 'number of sides', 18: 'unknown instrument',
        19: 'introducing broker', 20: 'executing broker', 21: 'settlement date',
        22: 'settlement type', 23: 'principal', 24: 'net amount', 25: 'currency',
        26: 'settlement days', 27: 'side', 28: 'participant', 29: 'relationship', 30: 'security',
        31: 'sending entity', 32: 'possibly erroneous', 33: 'affiliate', 50: 'execution time',
        53: 'affiliate relationship',
    } -%}
    case {{ code }}
        when '00' then null
        {%- for number, words in reasons.items() %}
        when '{{ "%02d" | format(number) }}' then '{{ words }} (code {{ number }})'
        {%- endfor %}
        else 'code ' || {{ code }}
    end
{%- endmacro %}


{% macro nscc_outcome(code) -%}
    case
        when {{ code }} = '00' then 'accepted'
        when {{ code }} in ('28', '29', '30', '31', '32', '33') then 'pended'
        else 'rejected'
    end
{%- endmacro %}
