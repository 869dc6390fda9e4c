-- A record that comes again on a later day undoes what happened to its trade in between.
select distinct
    again.service || ' trades' as source,
    again.participant_id,
    legs.settlement_date,
    'incomplete' as standing,
    format(
        '%s repeats a record of trade %s, which has changed since %s had it.',
        later.file_name, again.transaction_id, earlier.file_name
    ) as reason,
    {{ file_item_id('later', 'earlier.sha256 || earlier.file_name') }} as action_item_id,
    later.file_id,
    null::int as record_number
from {{ source('ledger', 'repeats') }} as repeats
{{ join_later_and_earlier('load_id', 'repeats.load_id', 'repeats.earlier_load_id') }}
inner join {{ ref('int_trade_records') }} as again on later.file_id = again.file_id
cross join
    lateral (
        select array_agg(distinct day) as days
        from {{ ref('int_trade_records') }} as others
        cross join unnest(array[others.start_date, others.settlement_date]) as day
        where
            (others.service, others.participant_id, others.transaction_id)
            = (again.service, again.participant_id, again.transaction_id)
            and not others.is_rejected
        having
            bool_or(others.file_id = earlier.file_id and others.digest = again.digest)
            and bool_or(
                others.record_type in ('02', '03', '24', '25', '29', '33')
                and others.event_at > earlier.created_at
                and others.event_at < later.created_at
            )
    ) as trade
cross join unnest(trade.days) as legs (settlement_date)
where
    later.status = 'loaded'
    and earlier.status = 'loaded'
    and later.business_date > earlier.business_date
    and legs.settlement_date is not null
