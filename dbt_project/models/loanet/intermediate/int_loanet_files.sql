-- Each participant's zone is compared by itself, so one zone's missing file closes nothing.
select
    file_id,
    participant_id,
    zone,
    business_date,
    bool_or(format = 'loanet-output') over (partition by participant_id, zone, business_date)
        as is_compared,
    min(business_date) filter (where format = 'loanet-output') over (
        partition by participant_id, zone
        order by business_date desc
        groups between unbounded preceding and 1 preceding
    ) as next_compare_date
from {{ ref('stg_ledger__loaded_files') }}
where format in ('loanet-input', 'loanet-output')
