{{ config(meta={'mirrors': ['int_cbrs_transfers']}) }}

{{ references_in(
    ref('fct_cost_basis_transfers'), ['control_number'], 'transfer',
    service="'CBRS'", business_date='status_date',
    participant_id="case direction when 'inbound' then receiving_firm_id else delivering_firm_id end",
    contra_id="case direction when 'inbound' then delivering_firm_id else receiving_firm_id end",
    amount="case when currency = 'USD' then current_cost end",
) }}
