-- Each adjusted record that counts, once as it was sent and once as it is now, unless it is voided.
select
    records.file_id,
    records.format,
    records.business_date,
    records.participant_id,
    records.record_number,
    records.action,
    sides.record_type,
    sides.terms,
    -- A record may echo a date as text. One that was far off may be the very fault.
    array(
        select days.day
        from
            regexp_matches(
                concat_ws(' ', sides.terms ->> 'start_date', sides.terms ->> 'settlement_date'),
                '([1-9][0-9]{3})-(0[1-9]|1[0-2])-([0-3][0-9])', 'g'
            ) as ymd
        cross join
            lateral (select make_date(ymd[1]::int, ymd[2]::int, 1) + ymd[3]::int - 1) as days (day)
        where sides.is_now or abs(days.day - records.business_date) <= 366
    ) as settlement_dates,
    format(
        '%s %s record %s of %s: %s.',
        records.acted_by,
        case records.action when 'set' then 'set fields of' else records.action || 'ed' end,
        records.record_number,
        records.file_name,
        rtrim(left(records.reason, 200), '.')
    ) as reason
from {{ ref('stg_ledger__adjusted_records') }} as records
cross join
    lateral (
        values
        -- Where bytes may have shifted, no field is to be trusted, and any may hold an account.
        (false, records.sent_type, case when not records.is_misaligned then records.sent end),
        (true, records.adjusted_type, records.adjusted)
    ) as sides (is_now, record_type, terms)
where
    records.file_status = 'loaded'
    and case
        when sides.is_now then records.action <> 'void'
        -- What could not be read adds nothing to what it has been set to.
        else records.action = 'void' or sides.terms ->> 'settlement_date' is not null
    end
