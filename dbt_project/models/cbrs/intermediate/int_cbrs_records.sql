{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['family'],
        follows=['int_cbrs_assets', 'int_cbrs_records__stale'],
        tracks=['transfer_key', 'file_id'],
    ),
    indexes=[
        {'columns': ['family']},
        {'columns': ['transfer_key']},
        {'columns': ['control_number', 'cusip']},
        {'columns': ['file_id'], 'where': "house_status in ('rejected', 'not_returned')"},
    ],
) }}

with

echoes as not materialized (

    select {{ cbrs_echo_columns() }} from {{ ref('int_cbrs_echoes') }}
    union all
    select {{ cbrs_echo_columns() }} from {{ ref('int_cbrs_renumbered_echoes') }}

),

-- An echo stands in for an input record that is not loaded, or that only our edits rejected.
counted as (

    select
        assets.*,
        bool_or(assets.is_delivery) over relatives
        and not bool_and(assets.is_delivery) over relatives as may_stray
    from {{ ref('int_cbrs_assets') }} as assets
    where
        {{ is_stale() }}
        and {{ cbrs_is_no_copy('assets') }}
        and case assets.origin
            when 'input' then true
            when 'contra' then assets.house_status <> 'rejected'
            when 'echo'
                then not exists (
                    select 1 from echoes
                    where
                        echoes.file_id = assets.file_id
                        and echoes.record_number = assets.record_number
                        and (echoes.is_input_accepted or echoes.house_status = 'rejected')
                    offset 0  -- noqa: AM09
                )
        end
    window relatives as (partition by assets.family)

),

-- Firms disagree on types and padding, so a reject or request with no delivery on its own key
-- takes the key of the nearest delivery.
{% set same_parties = 'partition by family, deliverer_key, receiver_key, security' %}
keyed as (

    select
        counted.*,
        coalesce(
            {% for alike in [
                'full_number, transfer_key',
                'full_number',
                "rpad(full_number, 30, '0'), acats_sequence",
                "lpad(full_number, 30, '0'), acats_sequence",
                "rpad(full_number, 30, '0')",
                "lpad(full_number, 30, '0')",
            ] -%}
                min(transfer_key collate "C") filter (where is_delivery)
                    over ({{ same_parties }}, {{ alike }}),
            {% endfor -%}
            transfer_key
        ) collate "default" as joined_key
    from counted
    cross join
        lateral (
            select control_number as full_number from {{ ref('stg_cbrs__assets') }}
            where file_id = counted.file_id and record_number = counted.record_number
            offset 0  -- noqa: AM09
        ) as unmasked
    where may_stray

    union all

    select
        *,
        transfer_key as joined_key
    from counted
    where may_stray is not true

)

select
    keyed.family,
    keyed.joined_key as transfer_key,
    keyed.origin,
    keyed.house_reference,
    case
        when keyed.origin = 'echo' then keyed.house_status
        when echo.house_status is not null then echo.house_status
        when keyed.origin = 'input' and keyed.business_date in (
            select days.business_date from {{ ref('int_cbrs_answered_days') }} as days
        ) and not exists (
            -- A record that we could not read may be its echo.
            select 1 from {{ ref('int_cbrs_assets') }} as answers
            where
                answers.origin = 'unreadable'
                and answers.family = keyed.family
                and answers.cusip is not distinct from keyed.cusip
                and answers.business_date >= keyed.business_date
            offset 0  -- noqa: AM09
        ) then 'not_returned'
    end as house_status,
    case keyed.origin when 'echo' then keyed.house_reason else echo.house_reason end
        as house_reason,
    coalesce(echo.business_date, keyed.business_date) as house_date,
    coalesce(echo.file_id, keyed.file_id) as house_file_id,
    coalesce(echo.file_name, keyed.file_name) as house_file_name,
    coalesce(echo.record_number, keyed.record_number) as house_record_number,
    keyed.record_content,
    keyed.is_delivery,
    keyed.transaction_type,
    keyed.control_number,
    keyed.alternate_control_number,
    keyed.acats_sequence,
    keyed.delivering_firm_id,
    keyed.receiving_firm_id,
    keyed.deliverer_account,
    keyed.receiver_account,
    keyed.security,
    keyed.isin_country,
    keyed.cusip,
    keyed.asset_description,
    keyed.asset_category,
    keyed.quantity,
    keyed.position_code,
    keyed.initiated_date,
    keyed.settlement_date,
    keyed.disposition_method,
    keyed.covers_short,
    keyed.reject_reason,
    keyed.submitter_firm_type,
    keyed.contra_firm_type,
    keyed.lot_count,
    keyed.lots_without_cost,
    keyed.current_cost,
    keyed.currency,
    keyed.business_date,
    keyed.file_id,
    keyed.file_name,
    keyed.sha256,
    keyed.record_number,
    keyed.next_record_number
from keyed
left join
    lateral (
        select * from echoes
        where
            echoes.input_file_id = keyed.file_id
            and echoes.input_record_number = keyed.record_number
        offset 0  -- noqa: AM09
    ) as echo
    on true
