{{ config(
    materialized='stable_view',
    meta={'mirrors': ['fct_payment_reasons'], 'unites': 'payments'},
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
