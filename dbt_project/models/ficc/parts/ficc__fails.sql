with

unread as not materialized (
    select * from {{ ref('int_ficc_unread_records') }}
    where service = 'GSD' and coalesce(record_type, '18') = '18'
),

-- What a 23 leaves goes on failing, though the 18 that says so cannot be read.
unread_successors as (
    select obligations.*
    from {{ ref('fct_gsd_obligations') }} as obligations
    where
        is_fail
        and status in ('failed', 'partly_cleared')
        and coalesce(closed_on, 'infinity') >= {{ causes_since() }}
        and exists (
            select from unread
            where
                (unread.participant_id, unread.business_date)
                = (obligations.participant_id, obligations.closed_on)
                and (unread.cusip = obligations.cusip) is not false
        )
        and not exists (
            select from {{ ref('fct_gsd_obligations') }} as later
            where
                (later.original_obligation_id, later.participant_id)
                = (obligations.original_obligation_id, obligations.participant_id)
                and later.first_reported_on >= obligations.closed_on
        )
        -- Until a later 1019 leaves no doubt that the chain has no 18.
        and not exists (
            select from {{ ref('stg_ledger__loaded_files') }} as files
            where
                (files.format, files.participant_id) = ('gsd-1019', obligations.participant_id)
                and files.business_date > obligations.closed_on
                and not exists (
                    select from unread
                    where
                        unread.file_id = files.file_id
                        and (unread.cusip = obligations.cusip) is not false
                )
        )
),

-- A fail gets a new id each night, and stays one item: the newest of a chain has the chain's id.
fails as (
    select
        *,
        array[original_obligation_id] || case
            when row_number() over (
                partition by original_obligation_id, participant_id
                order by first_reported_on desc, obligation_id collate "C" asc
            ) > 1 then array[obligation_id, to_char(first_reported_on, 'YYYYMMDD')]
        end as business_key
    from (
        select * from {{ ref('fct_gsd_obligations') }}
        where is_fail and coalesce(closed_on, 'infinity') = 'infinity'
        union all
        select * from unread_successors
    ) as obligations
)

select
    {{ stable_id("'GSD'", "'gsd_fail'", 'participant_id', 'business_key') }} as action_item_id,
    'GSD' as service,
    'gsd_fail' as kind,
    participant_id,
    null::text as contra_id,
    cusip,
    obligation_id as reference,
    amount as amount_at_stake,
    failing_since as opened_on,
    null::int as age_days,
    null::date as deadline,
    case
        when quantity < 0
            then 'We have not delivered these securities to FICC. Deliver them, or borrow them.'
        else 'FICC has not delivered these securities to us. Check what waits on them, and ask.'
    end as what_to_do,
    file_id,
    file_name,
    record_number,
    closed_on < {{ latest_business_date() }} - {{ longest_closing() }} as is_old
from fails
