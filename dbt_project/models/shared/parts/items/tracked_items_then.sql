{{ private_view() }}

{% set moment = "nullif(current_setting('clearday.as_of', true), '')::timestamptz" %}

with

last_morning as (

    select latest_date from {{ source('ledger', 'mornings') }}
    where acted_at <= {{ moment }}
    order by acted_at desc
    limit 1

),

last_events as (

    select * from {{ source('ledger', 'item_events') }}
    where
        state not in {{ endings() }} and entry_id in (
            select max(so_far.entry_id) from {{ source('ledger', 'item_events') }} as so_far
            where so_far.acted_at <= {{ moment }}
            group by so_far.action_item_id
        )

)

{{ listed_items(
    'last_events',
    '(select latest_date from last_morning)',
    '(' ~ moment ~ " at time zone 'America/New_York')::date",
) }}
