with

cycles as not materialized (
    select * from {{ ref('int_ficc_cycles') }}
    where settles_on is not null
),

doubts (file_id, record_number, standing, reason, action_item_id) as (
    select
        file_id,
        record_number,
        'incomplete',
        format(
            'Record %s of %s, %s, cannot be read.',
            record_number,
            file_name,
            case
                when record_type is null then 'which may state these funds'
                else 'which states these funds'
            end
        ),
        action_item_id
    from {{ ref('int_ficc_unread_records') }}
    where may_be_funds

    union all

    select
        file_id,
        record_number,
        'incomplete',
        format('Record %s of %s gives no total.', record_number, file_name),
        action_item_id
    from {{ ref('ficc__blank_funds') }}

    union all

    -- FICC may state the afternoon's funds again until 15:30. The evening opens on the last word.
    select
        cycles.file_id,
        early.record_number,
        'estimated',
        format(
            '%s was made at %s, before these funds were final, and %s.',
            cycles.file_name,
            to_char(cycles.created_at, 'HH24:MI'),
            coalesce(
                evening.file_name || ' opens on ' || {{ with_commas('evening.opening_balance') }},
                'no 1019 has opened on them yet'
            )
        ),
        null
    from cycles
    inner join {{ ref('fct_gsd_funds') }} as early on cycles.file_id = early.file_id
    left join {{ ref('fct_gsd_funds') }} as evening
        on
            cycles.business_date = evening.business_date
            and cycles.participant_id = evening.participant_id
            and evening.cycle = 'end_of_day'
    where
        cycles.cycle = 'intraday'
        and cycles.created_at < cycles.business_date + time '15:30'
        and (early.total_funds_obligation = evening.opening_balance) is not true
)

select
    cycles.source,
    cycles.participant_id,
    cycles.settles_on as settlement_date,
    doubts.standing,
    doubts.reason,
    doubts.action_item_id,
    doubts.file_id,
    doubts.record_number
from doubts
inner join cycles on doubts.file_id = cycles.file_id
