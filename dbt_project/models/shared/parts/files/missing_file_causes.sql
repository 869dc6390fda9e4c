{{ private_view() }}

select distinct on (action_item_id)
    action_item_id,
    'Files' as service,
    'missing_file' as kind,
    participant_id,
    null::text as contra_id,
    null::text as cusip,
    coalesce(feed, format) as reference,
    null::numeric as amount_at_stake,
    business_date as opened_on,
    null::int as age_days,
    deadline,
    format(
        'No file has come for %s%s. Ask the sender.',
        to_char(business_date, 'YYYY-MM-DD'),
        ', though participant ' || participant_id || ' had one in the days before'
    ) as what_to_do,
    null::int as file_id,
    null::text as file_name,
    null::int as record_number,
    {{ why_it_is_before_the_list(is_over_a_month_old('business_date', 'today'), 'business_date') }}
        as why_aged_out
from {{ ref('missing_files') }}
order by action_item_id, participant_id, format
