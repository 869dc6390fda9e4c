with

records as (
    select
        records.*,
        needs.source,
        needs.due,
        {{ settlement_day('records.business_date', 1, service_of('records.format')) }} as next_date
    from {{ ref('adjusted_terms') }} as records
    inner join ({{ needs_of_services() }}) as needs on records.format = needs.format
    where not needs.has_own_adjustments
)

select distinct
    records.source,
    records.participant_id,
    days.settlement_date,
    'estimated' as standing,
    records.reason,
    records.file_id,
    records.record_number
from records
cross join
    unnest(case
        when records.settlement_dates <> '{}' then records.settlement_dates
        when records.due = 'that day' then array[records.business_date]
        when records.due = 'next day' then array[records.next_date]
        else array[records.business_date, records.next_date]
    end) as days (settlement_date)
where days.settlement_date <= '9999-12-31'
