{{ config(materialized='ephemeral', contract={'enforced': false}) }}

with

-- What a format's file bears on. `due` is the day whose payment it makes, if any. It may change
-- the others from that of its day to the next settlement day's, and less surely those after.
needs (format, source, due, later_standing) as (
    values
    ('gsd-137', 'GSD trades', 'next day', 'incomplete'),
    ('gsd-1017', 'GSD trades', 'next day', 'incomplete'),
    ('gsd-1018', 'GSD funds PM', 'that day', null),
    ('gsd-1019', 'GSD funds AM', 'next day', null),
    ('gsd-1019', 'GSD trades', null, 'estimated'),
    ('gcf-752', 'GCF trades', 'next day', 'incomplete'),
    ('gcf-754', 'GCF funds', 'next day', null),
    ('gcf-754', 'GCF trades', null, 'estimated'),
    ('nscc-03701', 'NSCC trades', 'next day', null),
    ('nscc-utc', 'NSCC trades', 'next day', null)
),

causes as materialized (
    select
        absent.*,
        needs.source,
        needs.due,
        needs.later_standing,
        {{ settlement_day_by_files('absent.business_date', 1, service_of('absent.format')) }}
            as next_date
    from {{ ref('absent_files') }} as absent
    inner join needs using (format)
    where absent.business_date < '9999-01-01'
)

select
    source,
    participant_id,
    case due when 'that day' then business_date else next_date end as settlement_date,
    'incomplete' as standing,
    reason,
    action_item_id,
    file_id,
    null::int as record_number
from causes
where due is not null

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
where
    causes.source like '% trades'
    and (causes.due is null or other.settlement_date <> causes.next_date)
