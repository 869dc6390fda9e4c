with

loaded as not materialized (
    select * from {{ ref('stg_ledger__loaded_files') }}
),

unusable as (
    select * from {{ source('ledger', 'files') }} as files
    where
        status in ('refused', 'failed')
        and not {{ is_mended('files') }}
        and not exists (
            select from {{ source('ledger', 'findings') }} as findings
            where
                findings.load_id = files.load_id
                and findings.record_number is null
                and findings.rule = 'FILE-TEST'
        )
),

absent as (
    select
        files.feed,
        coalesce(files.format, feeds.format) as format,
        files.is_format_certain is not false as is_format_certain,
        files.participant_id,
        files.business_date,
        files.created_at,
        files.file_name,
        files.file_name
        || case files.status when 'refused' then ' was refused.' else ' could not be loaded.' end
            as reason,
        {{ file_item_id('files', "nullif(files.status, 'refused')") }} as action_item_id,
        files.file_id
    from unusable as files
    left join {{ source('ledger', 'feeds') }} as feeds using (feed)

    union all

    select
        feed,
        format,
        true as is_format_certain,
        participant_id,
        business_date,
        null as created_at,
        null as file_name,
        format(
            'The %s file of %s is missing.',
            coalesce(feed, format), to_char(business_date, 'YYYY-MM-DD')
        ) as reason,
        action_item_id,
        null as file_id
    from {{ ref('missing_files') }}

    union all

    select
        feed,
        format,
        true as is_format_certain,
        participant_id,
        business_date,
        null as created_at,
        null as file_name,
        files.file_name || ' has fewer records than its trailer counts.' as reason,
        {{ file_item_id('files', "'cut'") }} as action_item_id,
        file_id
    from ({{ union_of_services('short_files') }}) as short
    inner join {{ source('ledger', 'files') }} as files using (load_id)
)

select distinct
    kind.format,
    coalesce(absent.participant_id, kind.participant_id) as participant_id,
    absent.business_date,
    absent.reason,
    absent.action_item_id,
    absent.file_id
from absent
cross join
    lateral (
        with alike as (
            select * from ({{ files_like('absent', 'loaded') }}) as alike
            where absent.format is null or absent.participant_id is null
        )

        select * from alike
        union all
        select possible.format, null as participant_id
        from ({{ possible_formats('absent.format', 'absent.is_format_certain') }}) as possible
        where absent.format is not null and not exists (select from alike)
    ) as kind
-- A snapshot that is no older says all that this one could.
where not exists (
    select from ({{ union_of_services('snapshots') }}) as snapshots
    where
        (snapshots.business_date, snapshots.participant_id, snapshots.format)
        = (absent.business_date, absent.participant_id, kind.format)
        and (snapshots.created_at >= absent.created_at or not absent.is_format_certain)
)
