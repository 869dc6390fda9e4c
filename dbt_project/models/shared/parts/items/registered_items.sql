{{ private_view() }}

-- depends_on: {{ ref('item_causes') }}

{{ listed_items(source('ledger', 'items'), latest_business_date(), today_in_new_york()) }}
