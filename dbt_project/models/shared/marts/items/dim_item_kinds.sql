{{ config(materialized='stable_view') }}

select
    kind,
    {{ item_title() }} as title,
    {{ is_notice() }} as is_notice
from (
    select kind from {{ ref('item_kinds') }}
    union
    select kind from {{ firm_table('items') }}
) as known
{{ join_kinds() }}
