select
    loaded.format,
    cycles.participant_id,
    cycles.business_date,
    cycles.created_at
from {{ ref('int_ficc_cycles') }} as cycles
inner join {{ ref('stg_ledger__loaded_files') }} as loaded using (file_id)
