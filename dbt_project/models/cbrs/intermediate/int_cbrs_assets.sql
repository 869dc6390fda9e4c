{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(tracks=['family']),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['family']},
        {'columns': ['copy_key'], 'where': 'copy_key is not null'},
        {'columns': ['family', 'cusip'], 'where': "origin = 'unreadable'"},
        {'columns': ['business_date'], 'where': 'marks & 1 = 1'},
    ],
) }}

with

assets as (

    select
        *,
        record_content in ('01', '02') as is_delivery,
        coalesce(
            lead(record_number) over (partition by file_id order by record_number), 2147483647
        ) as next_record_number,
        row_number() over (partition by file_id, text_hash order by record_number) as nth_alike,
        -- A transfer agent's number may be blank, for CBRS to look up.
        case when submitter_firm_type = 'AGTNBR' then null else submitter_id end
            as submitter_key,
        case when contra_firm_type = 'AGTNBR' then null else contra_id end as contra_key,
        {{ cbrs_acats_sequence() }} as sequence_in_acats,
        {{ cbrs_security() }} as security
    from {{ ref('stg_cbrs__assets') }}
    where {{ is_stale_file() }}

)

select
    {{ stable_id(
        'transaction_type', cbrs_masked_control_number(), 'security', 'sequence_in_acats',
        'case when is_delivery then submitter_key else contra_key end',
        'case when is_delivery then contra_key else submitter_key end',
    ) }} as transfer_key,
    -- Shared by all records that can bear on each other, however they pad the control number.
    hashtext(btrim(coalesce(control_number, ''), '0')) as family,
    origin,
    marks,
    house_reference,
    -- The same in each file of a day that has this package, and as many of it before.
    case when house_reference is not null and origin <> 'unreadable' then hashtextextended(
        concat_ws(' ', text_hash, business_date - date '2000-01-01', nth_alike), 0
    ) end as copy_key,
    case
        when origin not in ('echo', 'contra') then null
        when verdict.system_action = '3' then 'rejected'
        when verdict.system_action = '2' then 'changed'
        else 'delivered'
    end as house_status,
    nullif(concat_ws(
        ': ', {{ cbrs_house_reason('verdict.reason') }}, verdict.fields collate "default"
    ), '')
        as house_reason,
    case when is_delivery then submitter_key else contra_key end as deliverer_key,
    case when is_delivery then contra_key else submitter_key end as receiver_key,
    record_content,
    is_delivery,
    transaction_type,
    {{ cbrs_shown_control_number() }} as control_number,
    case
        when transaction_type in ('46', '51') or edition <> '2015' then alternate_control_number
    end as alternate_control_number,
    sequence_in_acats as acats_sequence,
    case when is_delivery then submitter_id else contra_id end as delivering_firm_id,
    case when is_delivery then contra_id else submitter_id end as receiving_firm_id,
    {{ masked_account('deliverer_account') }} as deliverer_account,
    {{ masked_account('receiver_account') }} as receiver_account,
    security,
    coalesce(isin_country, 'US') as isin_country,
    cusip,
    asset_description,
    asset_category,
    trunc(quantity, 4) as quantity,
    {{ cbrs_position_code('assets') }} as position_code,
    initiated_date,
    settlement_date,
    case when disposition_method in ('01', '02', '03', '04', '05', '06') then disposition_method end
        as disposition_method,
    case
        when 'covers_short' = any(undecodable) then null
        when is_delivery then coalesce(covers_short, false)
        else covers_short
    end as covers_short,
    case when record_content = '03' then reject_reason end as reject_reason,
    submitter_firm_type,
    contra_firm_type,
    totals.lot_count,
    totals.lots_without_cost,
    totals.current_cost,
    totals.currency,
    business_date,
    file_id,
    file_name,
    sha256,
    record_number,
    next_record_number
from assets
cross join
    lateral (
        select
            count(*)::int as lot_count,
            (count(*) - count(lots.current_cost))::int as lots_without_cost,
            -- Different currencies have no sum.
            case
                when (min(lots.currency) <> max(lots.currency)) is not true
                    then sum(lots.current_cost)
            end as current_cost,
            case when min(lots.currency) = max(lots.currency) then min(lots.currency) end
                as currency
        from {{ lots_of('assets') }} as lots
        where assets.is_delivery
    ) as totals
-- The gravest verdict on the asset or a lot. Reason 02 only points at another record.
left join lateral (
    select
        verdicts.system_action,
        coalesce(
            min(nullif(verdicts.system_reject_reason, '02')), min(verdicts.system_reject_reason)
        ) as reason,
        string_agg(distinct marked.field collate "C", ', ') as fields
    from {{ ref('stg_cbrs__verdicts') }} as verdicts
    left join lateral unnest(verdicts.marked_fields) as marked (field) on true
    where
        assets.origin in ('echo', 'contra')
        and verdicts.file_id = assets.file_id
        and verdicts.record_number >= assets.record_number
        and verdicts.record_number < assets.next_record_number
    group by verdicts.system_action
    order by verdicts.system_action desc
    limit 1
) as verdict on true
