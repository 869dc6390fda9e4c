select
    service,
    {{ firm_number('participant_id') }} as participant_id,
    business_date as unread_from,
    mended_on,
    xref as reference,
    transaction_id as house_id,
    coalesce(record_type = '07', not has_trade) as may_be_new,
    cusip,
    {{ firm_number('contra_id') }} as contra_id,
    settlement_date
from {{ ref('int_ficc_unread_records') }}
where bears_on = 'trades'

union all

-- FICC has these, but the record with their terms is in no loaded file.
select
    service,
    {{ firm_number('participant_id') }} as participant_id,
    business_date as unread_from,
    next_event_date as mended_on,
    xref as reference,
    transaction_id as house_id,
    false as may_be_new,
    null as cusip,
    null as contra_id,
    null as settlement_date
from {{ ref('int_trade_events') }}
where settlement_date is null and {{ ficc_trade_stands() }}

union all

select
    'NSCC' as service,
    participant_id,
    business_date as unread_from,
    mended_on,
    client_order_id as reference,
    execution_id as house_id,
    -- An answer to us is about a record that we have.
    ({{ is_correspondent_market() }}) is not true as may_be_new,
    cusip,
    contra_id,
    settlement_date
from {{ ref('int_nscc_unread_records') }}
where record_type = 'UTC'
