{% set columns = {
    'transaction_id': 'text', 'command': 'text', 'deleted_tonight': 'boolean',
    'xref': 'text', 'previous_xref': 'text', 'secondary_xref': 'text',
    'contra_id': 'text', 'contra_xref': 'text', 'transaction_type': 'text', 'cusip': 'text',
    'trade_date': 'date', 'start_date': 'date', 'settlement_date': 'date',
    'start_amount': 'numeric', 'amount': 'numeric',
    'use_amount_formatted': 'boolean', 'amount_formatted': 'numeric',
    'repo_rate': 'numeric', 'repo_rate_text': 'text', 'digest': 'bigint',
} %}

with

records as (
    {{ union_record_types(
        'gcf_752', ['01', '02', '03', '06', '07', '13', '22', '24', '40'], columns
    ) }}
    union all
    {{ union_record_types('gcf_754', ['17', '26', '27', '39'], columns) }}
)

select
    'GCF'::text as service,
    file_id,
    load_id,
    record_number,
    record_type,
    is_rejected,
    digest,
    transaction_id,
    command,
    deleted_tonight as is_deleted_tonight,
    xref,
    secondary_xref,
    contra_id,
    contra_xref,
    null::text as additional_contra_xref,
    transaction_type,
    cusip,
    trade_date,
    start_date,
    settlement_date,
    start_amount as quantity,  -- GCF has no par
    start_amount,
    case when use_amount_formatted then amount_formatted else amount end as amount,
    null::numeric as amount_digits,
    null::numeric as commission,
    repo_rate as price_or_rate,
    repo_rate_text as price_or_rate_text,
    case when repo_rate is not null then 'R' end as price_method,
    array[previous_xref] as other_references
from records
inner join {{ loaded_file_ids() }} as files using (load_id)
