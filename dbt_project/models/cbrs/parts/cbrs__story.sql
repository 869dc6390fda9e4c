select
    control_number as reference,
    'CBRS' as service,
    'CBRS transfers' as heading,
    row_number() over (
        partition by control_number order by first_seen_on, acats_sequence, transfer_id collate "C"
    ) as place,
    status_date as happened_on,
    concat_ws(', ', direction, replace(status, '_', ' ')) as event,
    concat_ws(
        '; ',
        {{ deal_in_words('null', security='coalesce(cusip, security)') }},
        'CBRS on our last valid record: ' || replace(house_status, '_', ' ')
        || coalesce(' (' || house_reason || ')', ''),
        'see ' || house_file_name || ', record ' || house_record_number
    ) as details,
    json_build_object(
        'deliverer', delivering_firm_id, 'receiver', receiving_firm_id,
        'reject_reason', reject_reason, 'current_cost', current_cost, 'due_date', due_date
    ) as terms,
    status_file_id as file_id,
    status_record_number as record_number,
    'cost_basis_transfers' as listing,
    to_json(transfers) as mart_row
from {{ ref('fct_cost_basis_transfers') }} as transfers
