{{ config(materialized='stable_view', meta={'mirrors': ['item_events']}) }}

select
    entry_id as event_id,
    action_item_id,
    event,
    acted_by,
    acted_at,
    note,
    service,
    kind,
    reference,
    amount_at_stake,
    {{ item_owner() }} as owner,
    snoozed_until,
    encode(hash, 'hex') as hash,
    case when event in ('approved', 'closed', 'snoozed') then approved_by end as approved_by,
    case when event in ('approved', 'closed', 'snoozed') then approval_mark end as approval_mark
from {{ source('ledger', 'item_events') }}
-- These only follow an item to a later file, or a day older.
where event <> 'restated'
