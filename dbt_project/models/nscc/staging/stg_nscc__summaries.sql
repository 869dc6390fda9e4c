select
    files.business_date,
    {{ nscc_participant('summaries.participant_id') }} as participant_id,
    coalesce({{ cusip_in_isin() }}, summaries.cusip) as cusip,
    summaries.trade_date,
    summaries.settlement_date,
    lpad(summaries.market, 3, '0') as market,
    coalesce(summaries.as_of = 'S', false) as is_settlement_as_of,
    coalesce(summaries.cycle = '3', false) as is_last_cycle,
    {{ nscc_net('purchase_quantity', 'sell_quantity') }} as net_quantity,
    {{ nscc_net('sell_amount', 'purchase_amount') }} as net_amount,
    files.file_id,
    summaries.record_number
from {{ source('nscc_cts', 'SR') }} as summaries
inner join {{ ref('stg_ledger__loaded_files') }} as files on summaries.load_id = files.load_id
where not summaries.is_rejected
