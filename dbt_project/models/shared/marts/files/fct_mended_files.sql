{{ config(materialized='stable_view') }}

select
    files.file_id,
    files.file_name,
    files.business_date
from {{ ref('rejected_records') }} as rejects
inner join {{ ref('stg_ledger__loaded_files') }} as files on rejects.file_id = files.file_id
where files.business_date >= {{ listed_since() }}
group by files.file_id, files.file_name, files.business_date
having bool_and(rejects.is_mended)
