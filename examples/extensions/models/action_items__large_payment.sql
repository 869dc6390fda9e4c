-- Treasury wants to hear of any position that will cost a million dollars or more to settle.
with today as (
    select max(business_date) as business_date from {{ ref('fct_files') }}
    where status = 'loaded'
)

select
    positions.service,
    positions.participant_id,
    positions.cusip,
    concat_ws(' ', positions.service, positions.settlement_date) as reference,
    positions.net_amount as amount_at_stake,
    today.business_date as opened_on,
    positions.settlement_date as deadline,
    'Tell treasury to fund this position.' as what_to_do
from {{ ref('fct_net_positions') }} as positions
inner join today on positions.settlement_date > today.business_date
where positions.net_amount <= -1000000
