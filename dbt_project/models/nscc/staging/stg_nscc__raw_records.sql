{% for format, layout, house_id in [
    ('nscc_03701', 'detail', 'null::text'),
    ('nscc_utc', 'detail', 'execution_id'),
    ('nscc_cts', 'SR', 'summary_id'),
    ('nscc_cts', 'BO', 'balance_order_id'),
] %}
    select
        files.business_date,
        files.format,
        {{ house_id }} as house_id,
        records.raw,
        files.file_id,
        files.file_name,
        files.sha256,
        records.record_number
    from {{ source(format, layout) }} as records
    inner join {{ ref('stg_ledger__loaded_files') }} as files on records.load_id = files.load_id
    where not records.is_rejected
    {{ 'union all' if not loop.last }}
{% endfor %}
