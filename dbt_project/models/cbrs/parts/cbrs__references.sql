{{ references_in(
    ref('fct_cost_basis_transfers'), ['control_number'], 'transfer',
    service="'CBRS'", business_date='status_date',
    participant_id='delivering_firm_id', contra_id='receiving_firm_id',
    amount="case when currency = 'USD' then current_cost end",
) }}
