{{ config(materialized='stable_view', meta={'remembered': true}) }}

with

doubts as (
    select
        *,
        split_part(source, ' ', 1) as service
    from ({{ doubts_of_services() }}) as doubts
)

select
    doubts.source,
    doubts.service,
    coalesce(doubts.participant_id, anyone.participant_id) as participant_id,
    doubts.settlement_date,
    case when closing.entry_id is null then doubts.standing else 'estimated' end as standing,
    doubts.reason || case
        when closing.entry_id is null then ''
        else ' Its item was closed' || coalesce(': ' || rtrim(closing.state_reason, '.'), '') || '.'
    end as reason,
    (
        select items.action_item_id from {{ source('ledger', 'items') }} as items
        where items.action_item_id = doubts.action_item_id
    ) as action_item_id,
    doubts.file_id,
    (
        select receipts.file_name from {{ source('ledger', 'receipts') }} as receipts
        where receipts.file_id = doubts.file_id
    ) as file_name,
    doubts.record_number,
    closing.entry_id is not null as is_closed
from doubts
left join lateral (
    select positions.participant_id
    from {{ ref('fct_net_positions') }} as positions
    where
        doubts.participant_id is null
        and positions.service = doubts.service
        and positions.settlement_date
        between doubts.settlement_date - 7 and doubts.settlement_date + 7
    union
    select files.participant_id
    from {{ ref('stg_ledger__loaded_files') }} as files
    where
        doubts.participant_id is null
        and files.participant_id is not null
        and {{ service_of('files.format') }} = doubts.service
        and files.business_date between doubts.settlement_date - 7 and doubts.settlement_date + 7
    union
    -- A table has no header to say whose it is.
    select payments.participant_id
    from ({{ payments_between(
        '(' ~ payments_of_services() ~ ')', 'doubts',
        'doubts.settlement_date - 7', 'doubts.settlement_date + 7'
    ) }}) as payments
    where doubts.participant_id is null
) as anyone on true
-- From the log, as a closed item that grows old leaves the register and is closed all the same.
left join lateral (
    select events.entry_id, events.state, events.state_reason
    from {{ source('ledger', 'item_events') }} as events
    where events.action_item_id = doubts.action_item_id and events.state not in {{ endings() }}
    order by events.entry_id desc
    limit 1
) as closing on closing.state = 'closed'
