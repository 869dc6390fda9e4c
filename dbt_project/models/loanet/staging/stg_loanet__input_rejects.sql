select {{ loanet_columns() }}
from {{ source('loanet_input', 'detail') }} as contracts
inner join {{ ref('stg_ledger__loaded_files') }} as files on contracts.load_id = files.load_id
where contracts.is_rejected
