with

items as (
    select
        *,
        row_number() over () as place
    from (
        select * from {{ ref('ficc__trade_states') }}
        union all
        select * from {{ ref('ficc__rejected_commands') }}
    ) as kinds
),

-- What each unreadable record may be about. A term that cannot be made out is blank, and fits all.
unread as (
    select distinct on (service, participant_id, subject)
        service,
        participant_id,
        subject,
        business_date,
        format(
            'Record %s of %s cannot be read, and may be about this trade. Ask FICC for its state '
            || 'before you act.',
            record_number, file_name
        ) as advice
    from {{ ref('int_ficc_unread_records') }}
    cross join
        unnest(array['id ' || transaction_id] || case
            when coalesce(record_type, '07') in ('07', '01', '02')
                then array[concat('xref ', xref), concat('terms ', cusip, '/', contra_id)]
        end) as subject
    where bears_on = 'trades' and mended_on is null
    order by
        service asc, participant_id asc, subject asc, business_date desc, file_name collate "C" asc,
        record_number asc
),

-- Our side of an advisory, and a trade that was sent again, have another id than their item.
in_doubt as (
    select
        items.place,
        min(unread.advice collate "C") collate "default" as advice
    from items
    cross join
        unnest(array['id ' || items.reference] || case
            when items.kind = 'trade_rejected' then array['xref ' || items.reference, 'xref ']
            when items.kind in ('trade_advisory', 'trade_deleted')
                then array[
                    concat('terms ', items.cusip, '/', items.contra_id), 'terms /',
                    concat('terms ', items.cusip, '/'), concat('terms /', items.contra_id)
                ]
        end) as subject
    inner join unread using (service, participant_id, subject)
    where
        items.kind <> 'trade_cancel_requested'
        and unread.business_date >= items.opened_on
    group by items.place
)

select
    {{ stable_id('service', 'kind', 'participant_id', 'reference', 'occurrence') }}
        as action_item_id,
    service,
    kind,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount_at_stake,
    opened_on,
    null::int as age_days,
    deadline,
    -- FICC may have what the advice would have us send.
    coalesce(in_doubt.advice, items.what_to_do) as what_to_do,
    file_id,
    file_name,
    record_number,
    is_old
from items
left join in_doubt using (place)
