with

-- A rejected record's key is as much of the key as could be read.
rejects as (

    select
        -- By name: `*` would keep an upgrade from dropping a column that the table has lost.
        file_id,
        record_number,
        participant_id,
        contra_id,
        cusip,
        reference,
        acats_sequence,
        asset_description,
        stage,
        amount,
        deadline,
        file_name,
        sha256,
        format,
        business_date,
        case format
            when 'cbrs-output' then array[format, reference]
            when 'cbrs-asset'
                then array[
                    format, reference, acats_sequence::text, coalesce(cusip, asset_description)
                ]
        end as key
    from {{ ref('int_rejected_records') }}
    where business_date >= {{ latest_business_date() }} - {{ days_listed() }}

),

first_rejects as (

    select distinct on (key) * from rejects
    where key is not null and reference is not null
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
        where key is not null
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

),

-- Full, so that it is never a nested loop, however few rejects the planner expects.
open_rejects as (

    select rejects.*
    from rejects
    full join closed using (file_id, record_number)
    where case
        when rejects.key is not null then closed.is_closed is null
        when rejects.format = 'book-trades' then rejects.file_id in ({{ latest_books() }})
        -- A Loanet book is replaced whole, or else overtaken by the next compare.
        else rejects.file_id in (
            select loanet.file_id from {{ ref('int_loanet_files') }} as loanet
            where loanet.next_compare_date is null
        )
    end

)

select
    {{ stable_id('sha256', 'file_name', 'record_number') }} as action_item_id,
    case
        when format like 'loanet%' then 'Loanet'
        when format = 'book-trades' then 'Files'
        else upper(split_part(format, '-', 1))
    end as service,
    'rejected_record' as kind,
    participant_id,
    contra_id,
    cusip,
    coalesce(reference, file_name) as reference,
    coalesce(amount, (
        select max(contracts.amount) from {{ ref('fct_loan_contracts') }} as contracts
        where
            open_rejects.format = 'loanet-output'
            and contracts.xref = open_rejects.reference
            and contracts.business_date = open_rejects.business_date
    )) as amount_at_stake,
    business_date as opened_on,
    null::int as age_days,
    deadline,
    case format
        when 'loanet-output'
            then 'This contract came back unreadable. Ask Loanet to send the whole book again.'
        when 'cbrs-output'
            then 'This record came from CBRS unreadable. See why on the record, and ask DTCC.'
        when 'book-trades'
            then
                'This row of the book cannot be read, so its trade is not compared. See why on '
                || 'the record. Export the book again, or mend the feed and replay the file.'
        when 'loanet-input'
            then
                'This contract failed an edit. See why on the record, correct it and send the '
                || 'whole book again: a new file replaces all of that day''s contracts.'
        else coalesce(
            (
                select
                    'This record failed an edit, and CBRS rejected it too: '
                    || echoes.house_reason || '. Correct it and send it again.'
                from {{ ref('int_cbrs_echoes') }} as echoes
                where
                    echoes.input_file_id = open_rejects.file_id
                    and echoes.input_record_number = open_rejects.record_number
                    and echoes.house_status = 'rejected'
                limit 1  -- noqa: AM09
            ),
            'This record failed an edit. See why on the record, correct it and send it again.'
        )
    end as what_to_do,
    file_id,
    file_name,
    record_number
from open_rejects
