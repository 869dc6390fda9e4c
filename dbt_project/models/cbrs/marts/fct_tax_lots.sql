{{ config(
    materialized='stable_view',
    meta={'mirrors': ['int_cbrs_transfers'], 'watched': 'file_id = any($changed_files)'},
) }}

with

transfers as (

    select * from {{ ref('int_cbrs_transfers') }}
    where lot_count > 0

),

lots as (

    select
        lots.*,
        transfers.transfer_id,
        transfers.transaction_type,
        transfers.control_number,
        transfers.security,
        transfers.cusip,
        transfers.submitter_firm_type,
        transfers.contra_firm_type,
        transfers.file_id as transfer_file_id,  -- the lot's too, and indexed here
        transfers.file_name,
        transfers.transaction_type in ('27', '41') as has_certificate,
        -- CBRS's stand-in for a lot that was bought over several days.
        coalesce(lots.acquisition_date = '1901-01-01', false) as has_various_dates
    from transfers
    cross join lateral {{ lots_of('transfers') }} as lots

)

select
    transfer_id,
    control_number,
    security,
    cusip,
    record_content = '02' as is_corrected,
    quantity,
    {{ cbrs_position_code('lots') }} as position_code,
    acquisition_date,
    has_various_dates,
    lot_settlement_date,
    noncovered_code is null as is_covered,
    noncovered_code,
    original_cost,
    current_cost,
    zero_basis_code,
    original_unit_price,
    currency,
    exchange_rate,
    wash_sale_original_date,
    wash_sale_amount,
    gift_code,
    gift_date,
    gift_fair_market_value,
    gift_exchange_rate,
    market_discount,
    accrued_unrealized_market_discount,
    bond_premium,
    acquisition_premium,
    accrued_oid,
    carryover_offset,
    prior_year_mark_to_market,
    last_adjustment_date,
    employee_plan_code,
    coalesce(purchase_or_reinvestment, 'P') as purchase_or_reinvestment,
    case when has_certificate then certificate_prefix end as certificate_prefix,
    case when has_certificate then certificate_number end as certificate_number,
    transfer_file_id as file_id,
    file_name,
    record_number
from lots
