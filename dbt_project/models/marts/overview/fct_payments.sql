{{ config(
    materialized='stable_view',
    meta={'mirrors': ['dim_dates', 'fct_funds_settlement', 'fct_gsd_funds', 'fct_net_positions']},
) }}

-- An evening's funds obligation is taken to settle on the next settlement day.
select
    'GCF funds' as source,
    'GCF' as service,
    funds.participant_id,
    days.calendar_date as settlement_date,
    funds.total_funds_obligation::numeric as amount,
    0::bigint as unpriced_count,
    funds.business_date as reported_on
from {{ ref('dim_dates') }} as days
inner join {{ ref('fct_funds_settlement') }} as funds
    on days.previous_settlement_date = funds.business_date
where days.is_settlement_day

union all

select
    case cycle when 'intraday' then 'GSD funds PM' else 'GSD funds AM' end as source,
    'GSD' as service,
    participant_id,
    settles_on as settlement_date,
    sum(total_funds_obligation) as amount,
    0::bigint as unpriced_count,
    max(business_date) as reported_on
from {{ ref('fct_gsd_funds') }}
group by cycle, participant_id, settles_on

union all

select
    service || ' trades' as source,
    service,
    participant_id,
    settlement_date,
    sum(net_amount) as amount,
    sum(unpriced_count)::bigint as unpriced_count,
    null::date as reported_on
from {{ ref('fct_net_positions') }}
group by service, participant_id, settlement_date
