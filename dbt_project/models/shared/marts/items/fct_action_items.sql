{{ config(materialized='stable_view') }}

select
    action_item_id,
    service,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    age_days,
    deadline,
    is_overdue,
    what_to_do,
    file_id,
    file_name,
    record_number,
    owner,
    state,
    last_note,
    state_reason,
    snoozed_until,
    priority,
    title,
    subject,
    request,
    approved_by,
    approval_mark
from {{ ref('tracked_items') }}
where state <> 'closed'
