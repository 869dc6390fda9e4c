{{ config(
    materialized='stable_view',
    schema='intermediate',
    contract={'enforced': false},
    meta={'mirrors': []},
) }}

-- depends_on: {{ ref('item_causes') }}

with

clock as materialized (

    select
        {{ latest_business_date() }} as latest,
        {{ today_in_new_york() }} as today

),

items as (

    {% for facts in ['known', 'missing'] %}
        select
            {{ item_facts(facts) }},
            known.default_owner,
            known.assigned_to,
            coalesce(known.state, 'open') as state,
            known.state_reason,
            known.snoozed_until,
            known.last_note
        {% if facts == 'known' %}
            from {{ source('ledger', 'items') }} as known
            where known.kind <> 'missing_file'
            union all
        {% else %}
            -- Not from the register: they must show even if nothing has run since the deadline.
            from {{ ref('action_items__missing_files') }} as missing
            left join {{ source('ledger', 'items') }} as known using (action_item_id)
        {% endif %}
    {% endfor %}

)

{{ listed_items() }}
