select
    files.file_id,
    transfers.opening_record_number as record_number,
    'A' as record_type,
    'CBRS-140' as rule,
    array['receiver_account', 'deliverer_account'] as fields,
    'An earlier original has the same key and other customer accounts, so this '
    || 'counts as a separate transfer.' as message
from {{ ref('int_cbrs_transfers') }} as transfers
inner join {{ loaded_file_ids() }} as files on transfers.opening_file_id = files.file_id
where transfers.shares_key and not exists (
    select 1 from {{ source('ledger', 'findings') }} as known
    where
        known.load_id = files.load_id
        and known.record_number = transfers.opening_record_number
        and known.rule = 'CBRS-140'
)
