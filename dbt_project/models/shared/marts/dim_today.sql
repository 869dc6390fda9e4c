{{ config(materialized='stable_view') }}

-- A refused file may have no date but the day on which it came, so loaded files decide.
select
    coalesce(max(business_date) filter (where status = 'loaded'), max(business_date))
        as business_date
from {{ source('ledger', 'files') }}
