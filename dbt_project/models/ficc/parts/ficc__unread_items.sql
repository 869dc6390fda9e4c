select
    action_item_id,
    service,
    'rejected_record' as kind,
    participant_id,
    contra_id,
    cusip,
    coalesce(transaction_id, xref, file_name) as reference,
    amount as amount_at_stake,
    business_date as opened_on,
    null::int as age_days,
    case when is_trade_record then deadline end as deadline,
    case
        when is_trade_record
            then
                'A record from FICC failed an edit, so this trade may be missing or out of date. '
                || 'See why on the record, and ask FICC for its state.'
        when bears_on is not null
            then
                'A record from FICC failed an edit, so an obligation, a position or funds may be '
                || 'missing or out of date. See why on the record, and ask FICC.'
        else
            'A message from FICC failed an edit. It may say that a command of ours was rejected. '
            || 'See why on the record, and ask FICC.'
    end as what_to_do,
    file_id,
    file_name,
    record_number,
    not has_trade and {{ is_over_a_month_old('business_date') }}
    or is_trade_record
    and not {{ is_still_listed('ages_from', latest_business_date(), 'records.service') }} as is_old
from {{ ref('int_ficc_unread_records') }} as records
where has_own_item and mended_on is null and (has_trade or business_date >= {{ causes_since() }})

union all

select
    action_item_id,
    service,
    'rejected_record' as kind,
    participant_id,
    null as contra_id,
    null as cusip,
    file_name as reference,
    null as amount_at_stake,
    business_date as opened_on,
    null as age_days,
    null as deadline,
    'FICC''s funds record gives no total, so that payment is not known. Ask FICC.' as what_to_do,
    file_id,
    file_name,
    record_number,
    {{ is_over_a_month_old('business_date') }} as is_old
from {{ ref('ficc__blank_funds') }}
where business_date >= {{ causes_since() }}
