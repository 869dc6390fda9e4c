with events as (select trade_id, 1 as event_count from {{ ref('fct_trade_events') }})

{{ totals_that_differ('events', ref('fct_trades'), by=['trade_id'], of=['event_count']) }}
