{% set columns = {
    'xref': 'text', 'transaction_id': 'text', 'cusip': 'text', 'contra_id': 'text',
    'command': 'text', 'amount': 'text', 'start_amount': 'text', 'quantity': 'text',
    'error_fields': 'text[]', 'digest': 'bigint',
} %}

with

gsd as (
    {{ union_record_types('gsd_137', ['09', '10', '34', '35'], columns) }}
    union all
    {{ union_record_types('gsd_1017', ['09', '10'], columns) }}
),

gcf as (
    {{ union_record_types('gcf_752', ['09', '10', '34'], columns) }}
),

both_services as (
    select *, 'GSD'::text as service from gsd
    union all
    select *, 'GCF'::text as service from gcf
)

select
    service,
    file_id,
    load_id,
    record_number,
    record_type,
    digest,
    xref,
    transaction_id,
    cusip,
    contra_id,
    error_fields,
    command,
    amount as amount_text,
    start_amount as start_amount_text,
    quantity as quantity_text
from both_services
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected
