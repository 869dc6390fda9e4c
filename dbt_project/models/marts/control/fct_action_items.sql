{{ config(materialized='stable_view') }}

with

items as (

    {% for part in [
        'trades', 'gsd_netting', 'nscc', 'cost_basis', 'business', 'books',
        'rejected_records', 'files', 'firm',
    ] %}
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
            {{ 'null::int as' if part == 'trades' }} age_days,
            deadline,
            what_to_do,
            file_id,
            file_name,
            record_number
        from {{ ref('action_items__' ~ part) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}

)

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
    coalesce(age_days, greatest({{ latest_business_date() }} - opened_on, 0) + 1) as age_days,
    deadline,
    (kind = 'missing_file' or deadline < {{ latest_business_date() }}) is true as is_overdue,
    what_to_do,
    file_id,
    file_name,
    record_number
from items
