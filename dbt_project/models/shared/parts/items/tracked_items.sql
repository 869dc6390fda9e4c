{{ private_view() }}

with

-- Not from the register: they must show even if nothing has run since the deadline.
missing_files as (

    select
        {{ item_facts('missing') }},
        known.default_owner,
        known.assigned_to,
        known.state_reason,
        known.snoozed_until,
        known.last_note,
        known.requested_by,
        known.approved_by,
        known.approval_mark,
        coalesce(known.state, 'open') as state
    from {{ ref('missing_file_causes') }} as missing
    left join {{ source('ledger', 'items') }} as known using (action_item_id)
    where missing.why_aged_out is null

)

select * from {{ ref('registered_items') }}
where kind <> 'missing_file'
union all
{{ listed_items('missing_files', 'null::date', today_in_new_york()) }}
