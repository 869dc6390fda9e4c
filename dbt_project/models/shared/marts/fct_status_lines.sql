{{ config(
    materialized='stable_view',
    meta={'watched': 'business_date = (select business_date from marts.dim_today)'},
) }}

-- Every page asks for one day, and that condition reaches the tables under each service's part.
select * from ({{ union_of_services('status_lines') }}) as lines
where
    business_date >= (select min(files.business_date) from {{ source('ledger', 'files') }} as files)
    and business_date <= greatest({{ latest_business_date() }}, {{ today_in_new_york() }})
