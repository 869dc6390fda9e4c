with

-- A rejected record's key is as much of the key as could be read.
rejects as (

    select
        file_id,
        file_name,
        format,
        business_date,
        record_number,
        participant_id,
        contra_id,
        cusip,
        control_number as reference,
        acats_sequence,
        asset_description,
        stage,
        deadline,
        case format
            when 'cbrs-output' then array[format, control_number]
            when 'cbrs-asset'
                then array[
                    format, control_number, acats_sequence::text, coalesce(cusip, asset_description)
                ]
        end as key
    from {{ ref('int_cbrs_rejects') }}
    where business_date >= {{ causes_since() }}

),

first_rejects as (

    select distinct on (key) * from rejects
    where reference is not null
    order by key, business_date, file_id

),

-- The accepted records on those keys. OFFSET keeps it one index probe for each key.
accepted as (

    select
        first_rejects.key,
        assets.*
    from first_rejects
    cross join
        lateral (
            select
                business_date, file_id, file_name, record_number, {{ cbrs_stage() }} as stage
            from (
                select * from {{ ref('int_cbrs_records') }}
                where control_number = first_rejects.reference and cusip = first_rejects.cusip
                union all
                -- With no security to go by, its neighbours are the transfer's other assets.
                select * from {{ ref('int_cbrs_records') }}
                where
                    first_rejects.cusip is null
                    and control_number = first_rejects.reference
                    and coalesce(
                        asset_description = first_rejects.asset_description,
                        file_id <> first_rejects.file_id
                    )
            ) as of_transfer
            where
                origin is distinct from 'contra'
                and (acats_sequence = first_rejects.acats_sequence) is not false
            offset 0  -- noqa: AM09
        ) as assets
    where first_rejects.format = 'cbrs-asset'

),

records as (

    select
        *,
        {{ file_stage('stage', 'key') }} as file_stage
    from (
        select *, true as is_accepted from accepted
        union all
        select key, business_date, file_id, file_name, record_number, stage, false as is_accepted
        from rejects
    ) as on_keys

),

-- Of two files with one name and date, the later arrival is the mended one.
placed as (

    select
        *,
        row_number() over (partition by key order by {{ order_on_key(among_namesakes='file_id') }})
            as place
    from records

),

verdicts as (

    select
        file_id,
        record_number,
        is_accepted,
        place < max(place) filter (where is_accepted) over (partition by key) as is_closed
    from placed

),

closed as (

    select file_id, record_number, is_closed from verdicts
    where is_closed and not is_accepted

)

select
    'CBRS' as service,
    file_id,
    record_number,
    rejects.participant_id,
    rejects.contra_id,
    rejects.cusip,
    rejects.reference,
    null as amount,
    rejects.deadline,
    case
        when closed.is_closed then null
        when rejects.format = 'cbrs-output'
            then 'This record came from CBRS unreadable. See why on the record, and ask DTCC.'
        else coalesce(
            (
                select
                    'This record failed an edit, and CBRS rejected it too: '
                    || echoes.house_reason || '. Correct it and send it again.'
                from {{ ref('int_cbrs_echoes') }} as echoes
                where
                    echoes.input_file_id = rejects.file_id
                    and echoes.input_record_number = rejects.record_number
                    and echoes.house_status = 'rejected'
                limit 1  -- noqa: AM09
            ),
            'This record failed an edit. See why on the record, correct it and send it again.'
        )
    end as what_to_do,
    closed.is_closed is true as is_mended,
    false as is_dropped
from rejects
-- Full, so that it is never a nested loop, however few rejects the planner expects.
full join closed using (file_id, record_number)
