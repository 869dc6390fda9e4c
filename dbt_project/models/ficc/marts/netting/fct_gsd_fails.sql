{{ config(materialized='stable_view', meta={'mirrors': ['fct_gsd_obligations']}) }}

select
    calendar.calendar_date as business_date,
    fails.participant_id,
    fails.obligation_id,
    fails.cusip,
    fails.quantity::numeric as quantity,
    fails.amount::numeric as amount,
    fails.failing_since
from {{ source('ledger', 'calendar') }} as calendar
inner join {{ ref('fct_gsd_obligations') }} as fails
    on
        calendar.calendar_date >= fails.first_reported_on
        and calendar.calendar_date < coalesce(fails.closed_on, 'infinity')
where
    fails.is_fail
    and calendar.calendar_date <= greatest({{ latest_business_date() }}, {{ today_in_new_york() }})
