{{ config(materialized='ephemeral', contract={'enforced': false}) }}

with

items as (
    select * from {{ ref('action_items__trade_states') }}
    union all
    select * from {{ ref('action_items__trade_rejects') }}
    union all
    select * from {{ ref('action_items__gcf_breaks') }}
)

select
    {{ stable_id('service', 'kind', 'participant_id', 'reference', 'occurrence') }}
        as action_item_id,
    service,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    null::int as age_days,
    deadline,
    what_to_do,
    file_id,
    file_name,
    record_number
from items
