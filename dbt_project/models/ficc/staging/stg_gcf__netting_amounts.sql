with

records as (
    {{ union_record_types('gcf_754', ['17', '18', '20', '28'], {
        'cusip': 'text', 'netting_status': 'text', 'transaction_type': 'text',
        'start_amount': 'numeric', 'amount': 'numeric', 'amount_sign': 'text',
        'next_day_position': 'numeric', 'next_day_position_sign': 'text',
        'next_day_tap': 'numeric', 'next_day_tap_sign': 'text',
        'forward_position': 'numeric', 'forward_position_sign': 'text',
    }) }}
)

select
    file_id,
    load_id,
    record_number,
    record_type,
    cusip,
    netting_status,
    {{ signed_amount('next_day_tap') }} as tap,
    case record_type
        when '17' then {{ direction('transaction_type') }} * start_amount
        when '18' then {{ signed_amount('amount') }}
        when '20' then {{ signed_amount('next_day_position') }}
        when '28' then {{ signed_amount('forward_position') }}
    end as amount
from records
inner join {{ loaded_file_ids() }} as files using (load_id)
where not is_rejected
