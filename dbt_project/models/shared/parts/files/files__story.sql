select
    all_references[1] as reference,
    all_references as other_references,
    service,
    'Adjustments' as heading,
    (acted_at at time zone 'America/New_York')::date as happened_on,
    date_trunc('second', acted_at at time zone 'America/New_York') as happened_at,
    case action when 'set' then 'fields set' else action || 'ed' end as event,
    concat(
        acted_by,
        ', approved by ' || approved_by,
        ' (' || rtrim(approval_mark, '.') || ')',
        ': ' || reason
    ) as details,
    values_set::json as terms,
    case when action = 'set' then values_before::json end as terms_before,
    file_id,
    record_number
from {{ ref('adjusted_references') }}
where all_references <> '{}'
