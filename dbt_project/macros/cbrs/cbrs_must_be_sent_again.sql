{# A request that did not get through is moot once the cost basis has come all the same. #}
{% macro cbrs_must_be_sent_again() -%}
    (
        {{ cbrs_did_not_get_through() }}
        and (house_content = '04' and status <> 'requested') is not true
    )
{%- endmacro %}
