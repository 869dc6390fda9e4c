{{ private_view() }}

select
    entry_id,
    action_item_id,
    service,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    deadline,
    false as is_overdue,
    what_to_do,
    file_id,
    file_name,
    record_number,
    state,
    last_note,
    state_reason,
    snoozed_until,
    null::text as request,
    approved_by,
    approval_mark,
    {{ item_age("(acted_at at time zone 'America/New_York')::date") }} as age_days,
    {{ item_owner() }} as owner,
    {{ item_title() }} as title,
    {{ item_subject() }} as subject
from {{ source('ledger', 'item_events') }} as events
{{ join_kinds() }}
where
    state in {{ endings() }} and not exists (
        select 1 from {{ source('ledger', 'item_events') }} as later
        where later.action_item_id = events.action_item_id and later.entry_id > events.entry_id
    )
