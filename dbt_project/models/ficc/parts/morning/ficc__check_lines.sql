{% set most_listed = 15 %}

-- A service that has been checked before has a line every day, so that silence is not agreement.
select
    calendar.calendar_date as business_date,
    services.service,
    'reconciliation' as topic,
    services.service || ' reconciliation: ' || case
        when day.check_count = 0 then 'nothing was checked on this day'
        else concat(
            {{ spelt_number('day.agreeing') }}, ' of ', {{ counted('day.check_count', 'check') }},
            ' agree', ', ' || {{ spelt_number('nullif(day.not_checked, 0)') }} || ' not checked'
        )
    end as line,
    day.agreeing < day.check_count as needs_attention,
    null::numeric as amount,
    day.others[:{{ most_listed }}] || case
        when cardinality(day.others) > {{ most_listed }}
            then array[format(
                'And %s more, which the Positions and funds dashboard lists.',
                cardinality(day.others) - {{ most_listed }}
            )]
    end as details,
    null::jsonb as figures
from {{ source('ledger', 'calendar') }} as calendar
inner join (
    values
    ('GCF', (select min(business_date) from {{ ref('fct_gcf_reconciliation') }})),
    ('GSD', (select min(business_date) from {{ ref('fct_gsd_reconciliation') }}))
) as services (service, first_date) on calendar.calendar_date >= services.first_date
cross join
    lateral (
        select
            count(*) as check_count,
            count(*) filter (where result = 'agrees') as agreeing,
            count(*) filter (where result = 'not_checked') as not_checked,
            array_agg(
                format(
                    '%s, %s: FICC reports %s, we compute %s: %s.',
                    participant_id,
                    concat_ws(' of ', check_title, cusip),
                    coalesce({{ spelt_dollars('reported') }}, 'an amount that is not known'),
                    coalesce({{ spelt_dollars('computed') }}, 'an amount that is not known'),
                    coalesce('a difference of ' || {{ spelt_dollars('difference') }}, 'not checked')
                )
                order by
                    result asc, abs(difference) desc, participant_id asc, check_title asc, cusip asc
            ) filter (where result <> 'agrees') as others
        from {{ ref('fct_ficc_checks') }} as checks
        where
            checks.service = services.service
            and checks.business_date = calendar.calendar_date
            -- A total that has both sides and is still not checked is only there for information.
            and (checks.result <> 'not_checked' or checks.difference is null)
    ) as day
