with

open_days as not materialized (
    select calendar_date from {{ source('ledger', 'calendar') }} as calendar
    where {{ is_settlement_day('calendar', "'CBRS'") }}
),

-- Counted from the last settlement day, so that no deadline comes into view on a holiday.
horizon as (
    select calendar_date from open_days
    where
        calendar_date >= (
            select max(so_far.calendar_date) from open_days as so_far
            where so_far.calendar_date <= {{ alert_setting('today') }}::date
        )
    order by calendar_date
    limit 1 offset {{ alert_setting('cost_basis_days') }}::int
)

select
    'cost_basis_deadline' as kind,
    'cost-basis deadlines' as plural,
    action_item_id as cause,
    format('Cost basis for %s is due by %s', reference, to_char(deadline, 'YYYY-MM-DD')) as title,
    what_to_do as detail,
    -- That of its item.
    null as command,
    amount_at_stake as amount,
    true as is_recent,
    array[action_item_id] as action_item_ids
from {{ source('ledger', 'items') }}
where
    kind in (select kinds.kind from {{ ref('cbrs__kinds') }} as kinds where kinds.has_own_alert)
    and state <> 'closed'
    and deadline <= (select horizon.calendar_date from horizon)
