with

needs as (
    {{ needs_of_services() }}
),

dated as materialized (
    select
        *,
        {{ settlement_day_by_files('absent.business_date', 1, service_of('absent.format')) }}
            as next_date
    from {{ ref('absent_files') }} as absent
    where business_date < '9999-01-01'
),

causes as (
    select
        *,
        case needs.due
            when 'that day' then array[dated.business_date]
            when 'next day' then array[dated.next_date]
            when 'both days' then array[dated.business_date, dated.next_date]
            else '{}'
        end as due_dates
    from dated
    inner join needs using (format)
)

select
    source,
    participant_id,
    unnest(due_dates) as settlement_date,
    'incomplete' as standing,
    reason,
    action_item_id,
    file_id,
    null::int as record_number
from causes

union all

select
    causes.source,
    other.participant_id,
    other.settlement_date,
    case
        when other.settlement_date <= causes.next_date then 'incomplete'
        else causes.later_standing
    end as standing,
    causes.reason,
    causes.action_item_id,
    causes.file_id,
    null as record_number
from causes
cross join
    lateral ({{ payments_between(
        '(' ~ payments_of_services() ~ ')', 'causes', 'causes.business_date',
        'case when causes.later_standing is null then causes.next_date'
        ~ ' else causes.business_date + ' ~ days_in_reach() ~ ' end'
    ) }}) as other
where causes.bears_on_others and other.settlement_date <> all(causes.due_dates)
