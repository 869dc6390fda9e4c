select
    'NSCC trades' as source,
    {{ nscc_participant('causes.participant_id') }} as participant_id,
    dates.settlement_date,
    coalesce(causes.standing, 'incomplete') as standing,
    causes.doubt as reason,
    causes.action_item_id,
    causes.file_id,
    causes.record_number
from {{ ref('nscc__causes') }} as causes
cross join lateral (select distinct unnest(causes.settlement_dates)) as dates (settlement_date)
where causes.doubt is not null and dates.settlement_date is not null

union all

select
    'NSCC trades' as source,
    participant_id,
    settlement_date,
    'estimated' as standing,
    format(
        'The unconfirmed money lacks record %s of %s, which has no amount.',
        record_number, file_name
    ) as reason,
    null as action_item_id,
    file_id,
    record_number
from {{ ref('int_nscc_unaccepted') }}
where
    is_unconfirmed
    and settlement_amount is null
    and {{ are_known('participant_id', 'settlement_date') }}

union all

select * from {{ ref('nscc__adjustment_doubts') }}
