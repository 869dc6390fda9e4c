with

files as not materialized (

    select * from {{ source('ledger', 'files') }}

),

rejects as materialized (

    select * from {{ ref('rejected_records') }}

),

file_faults as (

    select
        file_id,
        'rejected_records' as kind,
        null as occurrence,
        format(
            '%s of its %s records were rejected. Find the common cause in its findings, and have '
            || 'the file made again.',
            records_rejected, records_read
        ) as what_to_do
    from files
    where
        status = 'loaded'
        and records_rejected > 0
        and business_date >= {{ causes_since() }}
        and (
            records_rejected > {{ most_rejects_listed() }}
            -- No service says what its rejects mean, so they are not listed one by one.
            or file_id not in (select rejects.file_id from rejects)
        )

    union all

    select
        file_id,
        'dropped_records' as kind,
        'dropped' as occurrence,
        format(
            '%s of its %s records were not read, so figures may lack them. See why in its '
            || 'findings, and ask the sender.',
            records_dropped, records_read
        ) as what_to_do
    from files
    where status = 'loaded' and records_dropped > 0

    union all

    select
        file_id,
        'refused_file' as kind,
        null as occurrence,
        'Nothing of this file was loaded. Have it sent again under the same name. '
        || 'Withdraw it if it is not needed, or has come under another.' as what_to_do
    from {{ ref('fct_files') }}
    where status = 'refused' and not is_mended

    union all

    select
        file_id,
        'failed_file' as kind,
        'failed' as occurrence,
        format(
            '%s: %s. It is tried again by itself: mend the cause, or withdraw the file.',
            case
                when status = 'failed' then 'This file could not be loaded'
                else 'This file could not be loaded again, and stands as it did'
            end,
            rtrim(failure, '.')
        ) as what_to_do
    from files
    where failure is not null and status <> 'withdrawn'

    union all

    select
        file_id,
        'date_in_doubt' as kind,
        'date' as occurrence,
        format(
            'Its name dates this file %s, and its records do not agree. If the name is wrong, '
            || 'withdraw the file and run it again under the right one.',
            to_char(business_date, 'YYYY-MM-DD')
        ) as what_to_do
    from files
    where
        status = 'loaded'
        and load_id in (
            select findings.load_id from {{ source('ledger', 'findings') }} as findings
            where findings.record_number is null and findings.rule = 'FILE-DATE'
        )

    union all

    select
        latest.file_id,
        'snapshot_shrank' as kind,
        'shrank' as occurrence,
        format(
            'It replaces all %s records of %s with %s. If it holds only the changes, withdraw it '
            || 'and have the whole sent again.',
            former.records_read, former.file_name, latest.records_read
        ) as what_to_do
    from files as latest
    inner join files as former on latest.replaces = former.file_id
    where latest.records_read * 2 < former.records_read

    union all

    select
        file_id,
        'file_may_be_cut' as kind,
        'cut' as occurrence,
        what_to_do
    from {{ ref('cut_files') }}

    union all

    select
        later.file_id,
        'repeated_records' as kind,
        earlier.sha256 || earlier.file_name as occurrence,
        format(
            'Records that are also in %s count twice. If one file replaces the other, take that '
            || 'out with `clearday withdraw`.',
            earlier.file_name
        ) as what_to_do
    from {{ ref('int_repeats') }} as repeats
    {{ join_later_and_earlier('load_id', 'repeats.load_id', 'repeats.earlier_load_id') }}

)

select
    {{ file_item_id('files', 'file_faults.occurrence') }} as action_item_id,
    'Files' as service,
    file_faults.kind,
    files.participant_id,
    null as contra_id,
    null as cusip,
    files.file_name as reference,
    case when file_faults.kind = 'dropped_records' then (
        select sum(rejects.amount) from rejects
        where rejects.file_id = files.file_id and rejects.is_dropped
    ) end as amount_at_stake,
    files.business_date as opened_on,
    null::int as age_days,
    null::date as deadline,
    file_faults.what_to_do,
    files.file_id,
    files.file_name,
    null::int as record_number,
    case
        when file_faults.kind in ('refused_file', 'failed_file') then false
        -- Not by its business date, which is the very thing in doubt.
        when file_faults.kind = 'date_in_doubt'
            then {{ is_over_a_month_old('files.received_at') }}
        else {{ is_over_a_month_old('files.business_date') }}
    end as is_old,
    null::text as merged_into
from file_faults
inner join files on file_faults.file_id = files.file_id
