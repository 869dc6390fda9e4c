{% set columns = {
    'transaction_id': 'text', 'command': 'text', 'deleted_tonight': 'boolean',
    'xref': 'text', 'previous_xref': 'text', 'secondary_xref': 'text', 'broker_ref': 'text',
    'associated_xref': 'text', 'contra_id': 'text', 'contra_xref': 'text',
    'additional_contra_xref': 'text', 'transaction_type': 'text', 'cusip': 'text',
    'trade_date': 'date', 'start_date': 'date', 'settlement_date': 'date',
    'quantity': 'numeric', 'start_amount': 'numeric', 'amount': 'numeric', 'commission': 'numeric',
    'price_or_rate': 'numeric', 'price_or_rate_text': 'text', 'price_method': 'text',
    'amount_digits': 'numeric', 'digest': 'bigint', 'is_amount_lost': 'boolean',
} %}

with

records as (
    {{ union_record_types(
        'gsd_137', ['01', '02', '03', '06', '07', '13', '22', '24', '29', '32'], columns
    ) }}
    union all
    {{ union_record_types(
        'gsd_137', ['33'], columns, {'is_amount_lost': 'amount is null and amount_text is not null'}
    ) }}
    union all
    {{ union_record_types(
        'gsd_1017', ['01', '02', '03', '06', '07', '13', '22', '24', '32', '33'], columns
    ) }}
    union all
    {{ union_record_types('gsd_1019', ['17', '27', '33', '38', '39'], columns) }}
    union all
    {{ union_record_types('gsd_1019', ['26'], columns, {'amount': 'null::numeric'}) }}
    union all
    {{ union_record_types('gsd_1017', ['29'], columns, gsd_new_amount()) }}
    union all
    {{ union_record_types('gsd_1019', ['25', '29'], columns, gsd_new_amount()) }}
)

select
    'GSD'::text as service,
    file_id,
    load_id,
    record_number,
    record_type,
    -- The edits only warn of a new amount that is free text, but the old one no longer holds.
    is_rejected or is_amount_lost is true as is_rejected,
    digest,
    transaction_id,
    command,
    deleted_tonight as is_deleted_tonight,
    xref,
    secondary_xref,
    contra_id,
    contra_xref,
    additional_contra_xref,
    transaction_type,
    cusip,
    trade_date,
    start_date,
    settlement_date,
    quantity,
    start_amount,
    amount,
    amount_digits,
    commission,
    price_or_rate,
    price_or_rate_text,
    case when price_method in ('D', 'P', 'Y', 'R') then price_method end as price_method,
    array[previous_xref, broker_ref, associated_xref, additional_contra_xref] as other_references
from records
inner join {{ loaded_file_ids() }} as files using (load_id)
