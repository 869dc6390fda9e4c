with

overrides as (

    select stated.*
    from
        jsonb_to_recordset({{ setting('rules') }}::jsonb)
            as stated (rule text, feed text, outcome text, reason text)
    where upper(trim(stated.rule)) = 'NSCC-043'

)

select
    files.file_id,
    reversals.record_number,
    'detail' as record_type,
    'NSCC-043' as rule,
    array['buyer_id', 'seller_id', 'reversal'] as fields,
    array['21-24', '31-34', '191-191'] as positions,
    'Expected a reversal to swap the buyer and the seller of the trade that it undoes.' as message,
    applied.reason as override_reason
from {{ ref('fct_correspondent_trades') }} as reversals
inner join {{ source('ledger', 'files') }} as files on reversals.file_id = files.file_id
-- A feed's own override wins over one for all feeds.
left join lateral (
    select overrides.* from overrides
    where overrides.feed is null or overrides.feed = files.feed
    order by overrides.feed nulls last
    limit 1
) as applied on true
where reversals.is_unswapped and applied.outcome is distinct from 'off'
