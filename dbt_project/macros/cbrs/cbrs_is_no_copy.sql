{#
    A condition on a row of `int_cbrs_assets`: no other file of its day speaks for it. So a package
    counts as often as it does in the file that has it most.
#}
{% macro cbrs_is_no_copy(asset) -%}
    ({{ asset }}.copy_key is null or not exists (
        select 1 from {{ ref('int_cbrs_assets') }} as twin
        where
            twin.copy_key = {{ asset }}.copy_key
            and twin.family = {{ asset }}.family
            and (-twin.lot_count, twin.file_name collate "C", twin.sha256)
            < (-{{ asset }}.lot_count, {{ asset }}.file_name collate "C", {{ asset }}.sha256)
        offset 0
    ))
{%- endmacro %}
