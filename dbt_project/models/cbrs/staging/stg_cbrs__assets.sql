{% set fields = [
    'record_number', 'undecodable', 'record_content', 'transaction_type', 'control_number',
    'alternate_control_number', 'contra_id', 'contra_firm_type', 'submitter_id',
    'submitter_firm_type', 'receiver_account', 'deliverer_account', 'isin_country', 'cusip',
    'put_or_call', 'option_symbol', 'option_expiry_date', 'strike_whole', 'strike_fraction',
    'asset_description', 'asset_category', 'initiated_date', 'settlement_date', 'quantity_sign',
    'disposition_method', 'covers_short', 'reject_reason', 'acats_sequence',
] %}
{% set of_file = ['file_id', 'edition', 'business_date', 'file_name', 'sha256'] %}

select
    assets.{{ fields | join(', assets.') }},
    files.{{ of_file | join(', files.') }},
    assets.quantity,
    case when assets.is_rejected then 'failed_input' else 'input' end as origin,
    0 as marks,
    null::text as house_reference,
    null::bigint as text_hash
from {{ source('cbrs_asset', 'A') }} as assets
inner join {{ ref('stg_ledger__loaded_files') }} as files on assets.load_id = files.load_id

union all

select
    answers.{{ fields | join(', answers.') }},
    files.{{ of_file | join(', files.') }},
    -- What was absent comes back as zeros.
    nullif(answers.quantity, 0) as quantity,
    case
        when answers.is_rejected then 'unreadable'
        when
            ltrim(answers.submitter_id, '0') = ltrim(answers.distribution_firm_id, '0')
            and answers.submitter_firm_type = answers.distribution_firm_type
            then 'echo'
        -- Only its sender gets a record back whose submitter CBRS could not make out.
        when
            answers.system_action = '3'
            and '2' in (answers.submitter_id_status, answers.submitter_firm_type_status)
            then 'echo'
        else 'contra'
    end as origin,
    {{ cbrs_marks() }} as marks,
    answers.cost_basis_control_number as house_reference,
    hashtextextended(answers.raw, 0) as text_hash
from {{ source('cbrs_output', 'AO') }} as answers
inner join {{ ref('stg_ledger__loaded_files') }} as files on answers.load_id = files.load_id
