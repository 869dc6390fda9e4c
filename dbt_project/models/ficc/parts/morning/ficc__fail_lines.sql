select
    business_date,
    'GSD' as service,
    'fails' as topic,
    format(
        'GSD fail %s of %s: %s, since %s',
        obligation_id,
        participant_id,
        case
            when quantity is null
                then coalesce(cusip, 'a security that is not known') || ', par not known'
            else concat_ws(
                ' ',
                case when quantity < 0 then 'deliver' else 'receive' end,
                {{ spelt_number('abs(quantity)') }},
                coalesce(cusip, 'of a security that is not known')
            )
        end,
        to_char(failing_since, 'YYYY-MM-DD')
    ) as line,
    true as needs_attention,
    amount,
    case when amount is null then array['Its amount is not known.'] end as details,
    jsonb_build_object(
        'participant_id', participant_id, 'obligation_id', obligation_id, 'cusip', cusip,
        'quantity', quantity::text, 'amount', amount::text, 'failing_since', failing_since
    ) as figures
from {{ ref('fct_gsd_fails') }}
