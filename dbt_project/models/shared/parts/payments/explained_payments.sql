{{ private_view() }}

{# The pages read this and not the two marts, which would plan every doubt twice. #}

{% set most_told = 10 %}
{% set most_listed = 12 %}

with

-- Stacked, not joined, so that a filter on the date reaches every table below.
parts as (
    select
        *,
        null::text as standing,
        null::text as reason,
        false as is_closed,
        null::text as action_item_id,
        null::int as file_id,
        null::text as file_name,
        null::int as record_number
    from ({{ payments_of_services() }}) as payments

    union all

    select
        source,
        service,
        participant_id,
        settlement_date,
        null as amount,
        0 as unpriced_count,
        null as reported_on,
        false as is_stated,
        0 as unconfirmed_to_pay,
        0 as unconfirmed_to_receive,
        standing,
        reason,
        is_closed,
        action_item_id,
        file_id,
        file_name,
        record_number
    from {{ ref('fct_payment_reasons') }}
)

select
    source,
    service,
    participant_id,
    settlement_date,
    -- A day with only unconfirmed trades has nothing to pay, as far as all is there.
    case
        when bool_or(standing = 'incomplete' or is_closed) or sum(unpriced_count) > 0
            then sum(amount)
        else coalesce(sum(amount), 0)
    end as amount,
    sum(unpriced_count)::bigint as unpriced_count,
    max(reported_on) as reported_on,
    case
        when bool_or(standing = 'incomplete') then 'incomplete'
        when bool_and(is_stated) then 'final'
        else 'estimated'
    end as standing,
    array_to_string((
        array_agg(reason order by standing desc, reason collate "C" asc)
        filter (where reason is not null)
    )[:{{ most_told }}], ' ')
    || coalesce(' And ' || nullif(greatest(count(reason) - {{ most_told }}, 0), 0) || ' more.', '')
        as reasons,
    sum(unconfirmed_to_pay) as unconfirmed_to_pay,
    sum(unconfirmed_to_receive) as unconfirmed_to_receive,
    count(reason) as reason_count,
    (
        array_agg(
            jsonb_build_object(
                'standing', standing, 'reason', reason, 'action_item_id', action_item_id,
                'file_id', file_id, 'file_name', file_name, 'record_number', record_number
            )
            order by standing desc, file_id asc, record_number asc, reason collate "C" asc
        ) filter (where reason is not null)
    )[:{{ most_listed }}] as first_reasons
from parts
group by source, service, participant_id, settlement_date
