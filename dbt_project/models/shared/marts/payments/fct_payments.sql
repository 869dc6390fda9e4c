{{ config(
    materialized='stable_view',
    meta={'mirrors': [
        'fct_payment_reasons', 'fct_net_positions', 'fct_gsd_funds', 'fct_funds_settlement',
        'int_ficc_cycles', 'int_trades', 'int_nscc_unaccepted', 'fct_nscc_trades',
    ]},
) }}

select
    source,
    service,
    participant_id,
    settlement_date,
    amount,
    unpriced_count,
    reported_on,
    standing,
    reasons,
    unconfirmed_to_pay,
    unconfirmed_to_receive
from {{ ref('explained_payments') }}
