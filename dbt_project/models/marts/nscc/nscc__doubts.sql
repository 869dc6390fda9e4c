{{ config(materialized='ephemeral', contract={'enforced': false}) }}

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
