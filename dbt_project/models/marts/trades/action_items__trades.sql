{{ config(materialized='ephemeral', contract={'enforced': false}) }}

with

items as (
    select * from {{ ref('action_items__trade_states') }}
    union all
    select * from {{ ref('action_items__trade_rejects') }}
    union all
    select * from {{ ref('action_items__gcf_breaks') }}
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
    coalesce((
        select
            format(
                'Record %s of %s cannot be read, and may be about this trade. Ask FICC for its '
                || 'state before you act.',
                unread.record_number, unread.file_name
            )
        from {{ ref('int_ficc_unread_records') }} as unread
        where
            items.kind not in ('gcf_break', 'trade_cancel_requested')
            and (unread.service, unread.participant_id) = (items.service, items.participant_id)
            and unread.business_date >= items.opened_on
            and unread.bears_on = 'trades'
            and unread.mended_on is null
            and (
                unread.transaction_id = items.reference
                -- Our side of it would have another id.
                or coalesce(unread.record_type, '07') in ('07', '01', '02') and case
                    when items.kind = 'trade_rejected' then unread.xref = items.reference
                    when items.kind in ('trade_advisory', 'trade_deleted')
                        then unread.cusip = items.cusip and unread.contra_id = items.contra_id
                    else false
                end is not false
            )
        order by unread.business_date, unread.file_name collate "C", unread.record_number
        limit 1
    ), what_to_do) as what_to_do,
    file_id,
    file_name,
    record_number
from items
