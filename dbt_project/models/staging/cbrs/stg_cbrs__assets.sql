select
    assets.*,
    files.file_id,
    files.edition,
    files.business_date,
    files.file_name,
    files.sha256
from {{ source('cbrs_asset', 'A') }} as assets
inner join {{ ref('stg_ledger__loaded_files') }} as files on assets.load_id = files.load_id
where not assets.is_rejected
