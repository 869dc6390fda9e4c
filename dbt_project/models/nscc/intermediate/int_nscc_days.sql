{{ config(materialized='stable_table', meta=refreshed_whole(tracks=['business_date'])) }}

-- From the files and not their records, as an empty delivery counts too.
select
    business_date,
    bool_or(format = 'nscc-cts') as has_cts,
    bool_or(format = 'nscc-cts') or business_date < max(business_date) over () as is_complete
from {{ ref('stg_ledger__loaded_files') }}
where format in ('nscc-utc', 'nscc-cts')
group by business_date
having bool_or(format = 'nscc-utc')
