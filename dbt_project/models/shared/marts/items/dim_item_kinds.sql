{{ config(materialized='stable_view') }}

select
    kind,
    {{ item_title() }} as title
from (
    select unnest(array{{ item_titles() | list }}) as kind
    union
    select kind from intermediate.firm_action_items
) as kinds
