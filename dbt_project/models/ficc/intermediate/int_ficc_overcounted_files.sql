{{ config(materialized='stable_table', meta=refreshed_by_file()) }}

select files.file_id
from {{ ref('stg_ledger__loaded_files') }} as files
where
    {{ is_stale() }}
    -- A 754 that counts more than is usual is refused.
    and files.format in ('gsd-137', 'gsd-1017', 'gsd-1018', 'gsd-1019', 'gcf-752')
    and exists (
        select from {{ source('ledger', 'findings') }} as findings
        where findings.load_id = files.load_id and findings.rule = 'MRO-039'
    )
