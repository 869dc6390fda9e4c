{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(),
    indexes=[{'columns': ['file_id']}, {'columns': ['business_date']}],
) }}

{% set assets %}
    (
        select *, {{ cbrs_stage() }} as stage, {{ cbrs_due_date() }} as deadline
        from {{ ref('stg_cbrs__rejects') }}
    )
{% endset %}

-- An asset stands for its lots, which fall with it.
{{ rejects_as_read(
    assets,
    ['participant_id', 'contra_id', 'cusip', 'control_number', 'acats_sequence', 'asset_description'],
    ['stage', 'deadline'],
) }}
