{#
    A condition on a record of a day with a summary: that is not just another participant's. One
    that has no total of this participant is its own if it is named as those of the week before.
#}
{% macro has_own_summary(record) -%}
    {%- set summaries -%}
        select * from {{ ref('stg_ledger__loaded_files') }} where format = 'nscc-cts'
    {%- endset -%}
    coalesce((
        select
            {{ name_pattern('own.file_name') }} in (
                select {{ name_pattern('of_day.file_name') }} from ({{ summaries }}) as of_day
                where of_day.business_date = {{ record }}.business_date
            )
        from (
            select * from ({{ summaries }}) as recent
            where recent.business_date between {{ record }}.business_date - 7 and {{ record }}.business_date
            order by recent.business_date desc, recent.file_name collate "C"
            offset 0
        ) as own
        where exists (
            select from {{ ref('int_nscc_totals') }} as totals
            where totals.file_id = own.file_id and totals.participant_id = {{ record }}.participant_id
            offset 0
        )
        order by own.business_date desc, own.file_name collate "C"
        limit 1
    ), true)
{%- endmacro %}
