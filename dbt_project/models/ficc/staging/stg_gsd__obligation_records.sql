with

records as (
    {{ union_record_types('gsd_1019', ['18', '23', '49'], {
        'transaction_id': 'text', 'previous_transaction_id': 'text',
        'original_transaction_id': 'text', 'paired_transaction_id': 'text',
        'cusip': 'text', 'quantity_sign': 'text', 'quantity': 'numeric', 'amount': 'numeric',
        'settlement_date': 'date', 'clearance_type': 'text', 'clearance_method': 'text',
        'opening_par': 'numeric', 'quantity_cleared': 'numeric', 'amount_cleared': 'numeric',
        'remaining_quantity': 'numeric',
    }) }}
)

select
    file_id,
    load_id,
    record_number,
    record_type,
    transaction_id as obligation_id,
    previous_transaction_id as previous_obligation_id,
    original_transaction_id as original_obligation_id,
    paired_transaction_id as paired_obligation_id,
    cusip,
    case quantity_sign when 'L' then 1 when 'S' then -1 end as direction,
    coalesce(quantity, opening_par, quantity_cleared + remaining_quantity) as par,
    amount,
    settlement_date,
    clearance_type,
    clearance_method,
    quantity_cleared,
    amount_cleared,
    remaining_quantity
from records
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected and transaction_id is not null
