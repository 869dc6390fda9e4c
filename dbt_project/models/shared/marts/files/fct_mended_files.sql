{{ config(materialized='stable_view') }}

select
    rejects.file_id,
    rejects.file_name,
    rejects.business_date
from {{ ref('int_rejected_records') }} as rejects
where
    -- A reject also leaves the list by age, or when a later book overtakes it. Neither mends it.
    rejects.business_date >= {{ latest_business_date() }} - {{ days_listed() }}
    and rejects.format in ('cbrs-asset', 'cbrs-output')
    and rejects.file_id not in (
        select causes.file_id from {{ ref('action_items__rejected_records') }} as causes
    )
group by rejects.file_id, rejects.file_name, rejects.business_date

union all

select
    file_id,
    file_name,
    business_date
from {{ ref('int_nscc_own_rejects') }}
where business_date >= {{ latest_business_date() }} - {{ days_listed() }}
group by file_id, file_name, business_date
having bool_and(mended_by_file_id is not null)
