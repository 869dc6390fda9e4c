{{ config(materialized='ephemeral', contract={'enforced': false}) }}

select
    'NSCC trades' as source,
    participant_id,
    settlement_date,
    'incomplete' as standing,
    format('A trade in %s has no amount.', cusip) as reason,
    null::text as action_item_id,
    null::integer as file_id,
    null::integer as record_number
from {{ ref('fct_net_positions') }}
where service = 'NSCC' and unpriced_count > 0
