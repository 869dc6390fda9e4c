{{ config(materialized='stable_view', meta={'mirrors': ['item_events']}) }}

select
    ends.entry_id as event_id,
    ends.action_item_id,
    ends.service,
    ends.kind,
    {{ item_title() }} as title,
    ends.reference,
    {{ item_subject() }} as subject,
    ends.participant_id,
    ends.contra_id,
    ends.cusip,
    ends.amount_at_stake,
    {{ item_owner() }} as owner,
    spell.opened_at,
    ends.acted_at as closed_at,
    ends.event,
    ends.acted_by,
    ends.note,
    round(extract(epoch from ends.acted_at - spell.opened_at) / 3600, 2) as hours_to_close,
    ends.approved_by,
    ends.approval_mark
from {{ source('ledger', 'item_events') }} as ends
cross join
    lateral (
        select
            max(earlier.acted_at) filter (where earlier.event in ('opened', 'reopened'))
                as opened_at,
            (array_agg(earlier.state order by earlier.entry_id desc))[1] as state_before
        from {{ source('ledger', 'item_events') }} as earlier
        where earlier.action_item_id = ends.action_item_id and earlier.entry_id < ends.entry_id
    ) as spell
{{ join_kinds() }}
-- When the cause of a closed item goes, it has left the list already.
where (ends.event = 'closed' or ends.event in {{ endings() }}) and spell.state_before <> 'closed'
