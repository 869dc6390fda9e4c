{% set today = latest_business_date() %}

with

-- A firm's models run after each build has committed, and may fail.
behind as (
    select
        lower(split_part(model, '__', 1)) || '__payments' as payments_model,
        case
            when has_failed
                then format('The model %s has failed: `clearday extensions` says why.', model)
            else format('The model %s has not yet run on the latest files.', model)
        end as reason
    from intermediate.copied_firm_models
    where
        split_part(model, '__', 2) in ('payments', 'doubts', 'needs')
        and (has_failed or build_id < (
            select max(builds.build_id) from {{ source('ledger', 'builds') }} as builds
            where builds.status = 'succeeded'
        ))
)

-- What it gave last may be out of date, and it may have had more to give for the days ahead.
select distinct
    payments.source,
    payments.participant_id,
    days.settlement_date,
    'incomplete' as standing,
    behind.reason
from behind
inner join {{ firm_table('payments') }} as payments on behind.payments_model = lower(payments.model)
cross join
    lateral (
        values
        (payments.settlement_date),
        ({{ today }}),
        ({{ settlement_day(today, 1, 'payments.service') }})
    ) as days (settlement_date)
where days.settlement_date is not null
