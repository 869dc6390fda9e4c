{{ config(materialized='ephemeral', contract={'enforced': false}) }}

select
    'NSCC trades' as source,
    service,
    participant_id,
    settlement_date,
    sum(net_amount) as amount,
    sum(unpriced_count) as unpriced_count,
    null::date as reported_on,
    false as is_stated,
    0::numeric as unconfirmed_to_pay,
    0::numeric as unconfirmed_to_receive
from {{ ref('fct_net_positions') }}
where service = 'NSCC'
group by service, participant_id, settlement_date
