{{ config(
    materialized='stable_view',
    schema='intermediate',
    contract={'enforced': false},
    meta={'mirrors': []},
) }}

{% set moment = "nullif(current_setting('clearday.as_of', true), '')::timestamptz" %}

with

clock as materialized (

    select
        (
            select latest_date from {{ source('ledger', 'mornings') }}
            where shown_from <= {{ moment }}
            order by shown_from desc
            limit 1
        ) as latest,
        ({{ moment }} at time zone 'America/New_York')::date as today

),

items as (

    select * from {{ source('ledger', 'item_events') }}
    where
        state <> 'resolved' and entry_id in (
            select max(so_far.entry_id) from {{ source('ledger', 'item_events') }} as so_far
            where so_far.acted_at <= {{ moment }}
            group by so_far.action_item_id
        )

)

{{ listed_items() }}
