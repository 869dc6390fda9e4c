{{ config(materialized='stable_view', meta={'watched': '$are_settings_new'}) }}

select
    dates.calendar_date,
    dates.is_settlement_day,
    dates.is_trading_day,
    dates.holiday_name,
    to_char(dates.calendar_date, 'FMDay') as day_name,
    (
        select max(earlier.calendar_date) from {{ source('ledger', 'calendar') }} as earlier
        where earlier.is_settlement_day and earlier.calendar_date < dates.calendar_date
    ) as previous_settlement_date,
    (
        select min(later.calendar_date) from {{ source('ledger', 'calendar') }} as later
        where later.is_settlement_day and later.calendar_date > dates.calendar_date
    ) as next_settlement_date
from {{ source('ledger', 'calendar') }} as dates
