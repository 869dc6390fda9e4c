-- A voided record is in no service's marts, and is still found by what it was sent with.
select
    records.*,
    coalesce({{ service_of('records.format') }}, 'Files') as service,
    array(
        select distinct terms ->> field
        from unnest(array[records.sent, records.adjusted]) as terms
        cross join
            unnest(array[
                'xref', 'reference', 'client_order_id', 'control_number', 'transaction_id',
                'execution_id'
            ]) as field
        where terms ->> field is not null
        order by 1
    ) as all_references
from {{ ref('stg_ledger__adjusted_records') }} as records
where records.file_status = 'loaded' and not records.is_misaligned
