{#
    The accepted lots that follow an asset record, to join laterally. OFFSET keeps this one index
    range for each asset: as a plain join, the planner may compare each with every lot of its file.
#}
{% macro lots_of(asset) -%}
    (
        select * from {{ ref('stg_cbrs__lots') }}
        where file_id = {{ asset }}.file_id
            and record_number > {{ asset }}.record_number
            and record_number < {{ asset }}.next_record_number
        offset 0
    )
{%- endmacro %}


{# A lot that CBRS rejected for having no asset is no part of the package that it follows. #}
{% macro cbrs_has_its_asset(lot) -%}
    {{ lot }}.system_reject_reason is distinct from '04'
{%- endmacro %}
