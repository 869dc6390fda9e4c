select distinct
    'NSCC trades' as source,
    {{ nscc_participant('own.participant_id') }} as participant_id,
    days.settlement_date,
    'estimated' as standing,
    records.reason,
    null::text as action_item_id,
    records.file_id,
    records.record_number
from {{ ref('adjusted_terms') }} as records
cross join
    lateral (
        select substring(coalesce(
            records.terms ->> 'submitter_id',
            records.terms ->> 'clearing_broker',
            records.terms ->> 'participant_id'
        ), '^[0-9]+$')
    ) as own (participant_id)
cross join
    unnest(coalesce(
        nullif(records.settlement_dates, '{}'),
        array[{{ settlement_day('records.business_date', 1, "'NSCC'") }}]
    )) as days (settlement_date)
where {{ service_of('records.format') }} = 'NSCC'
