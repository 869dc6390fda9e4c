select * from {{ ref('file_faults') }}

union all

select
    {{ stable_id('files.sha256', 'files.file_name', 'rejects.record_number') }} as action_item_id,
    rejects.service,
    'rejected_record' as kind,
    rejects.participant_id,
    rejects.contra_id,
    rejects.cusip,
    coalesce(rejects.reference, files.file_name) as reference,
    rejects.amount as amount_at_stake,
    files.business_date as opened_on,
    null as age_days,
    rejects.deadline,
    rejects.what_to_do,
    files.file_id,
    files.file_name,
    rejects.record_number,
    {{ is_over_a_month_old('files.business_date') }} as is_old,
    null as merged_into
from {{ ref('rejected_records') }} as rejects
inner join {{ ref('stg_ledger__loaded_files') }} as files on rejects.file_id = files.file_id
where rejects.what_to_do is not null
