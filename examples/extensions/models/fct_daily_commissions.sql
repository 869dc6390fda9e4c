select
    trade_date,
    submitter_id,
    count(*) as trade_count,
    coalesce(sum(commission), 0) as commission
from {{ ref('fct_correspondent_trades') }}
where status = 'live'
group by trade_date, submitter_id
