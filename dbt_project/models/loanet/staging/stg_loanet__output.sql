select
    {{ loanet_columns() }},
    case
        when contracts.is_rejected and contracts.comparison_result = 'W' then 'we_know_rejected'
        when contracts.is_rejected then 'unreadable'
        when contracts.comparison_result = 'M' then 'matched'
        when contracts.comparison_result = 'W' then 'we_know'
        when contracts.comparison_result = 'T' then 'they_know'
        else 'unreadable'
    end as result
from {{ source('loanet_output', 'detail') }} as contracts
inner join {{ ref('stg_ledger__loaded_files') }} as files on contracts.load_id = files.load_id
where not contracts.is_rejected or contracts.comparison_result is distinct from 'T'
