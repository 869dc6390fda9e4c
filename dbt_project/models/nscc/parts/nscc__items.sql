select
    action_item_id,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    deadline,
    what_to_do,
    file_id,
    file_name,
    record_number,
    'NSCC' as service,
    null as age_days,
    kind <> 'bond_without_amount' and {{ is_over_a_month_old('opened_on') }} as is_old,
    null as merged_into
from {{ ref('nscc__causes') }}
where
    kind is not null
    and opened_on >= case
        when kind = 'bond_without_amount' then '-infinity'
        else {{ causes_since() }}
    end
