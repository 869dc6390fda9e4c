{{ private_view() }}

select
    {{ stable_id('feed', 'business_date') }} as action_item_id,
    'Files' as service,
    'missing_file' as kind,
    null::text as participant_id,
    null::text as contra_id,
    null::text as cusip,
    feed as reference,
    null::numeric as amount_at_stake,
    business_date as opened_on,
    null::int as age_days,
    (deadline at time zone 'America/New_York')::date as deadline,
    format('No file has come for %s. Ask the sender.', to_char(business_date, 'YYYY-MM-DD'))
        as what_to_do,
    null::int as file_id,
    null::text as file_name,
    null::int as record_number
from {{ ref('fct_feed_arrivals') }}
where
    status = 'missing'
    and is_expected
    and business_date >= {{ today_in_new_york() }} - {{ days_listed() }}
