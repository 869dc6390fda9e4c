unit_tests:
  - name: a_transfer_is_late_if_not_sent_by_its_due_date
    model: fct_cost_basis_transfers
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select date '2026-12-16' as business_date
      - input: ref('int_cbrs_transfers')
        format: csv
        rows: |
          transfer_id,status,first_sent_on,due_date
          sent on the day,corrected,2026-12-14,2026-12-14
          sent after,sent,2026-12-15,2026-12-14
          due today,requested,,2026-12-16
          due yesterday,requested,,2026-12-15
          sent in time and refused,firm_rejected,2026-12-01,2026-12-15
    expect:
      format: csv
      rows: |
        transfer_id,is_late,days_to_deadline,timing
        sent on the day,false,,sent_in_time
        sent after,true,,sent_late
        due today,false,0,due
        due yesterday,true,-1,overdue
        sent in time and refused,false,-1,overdue

  - name: only_the_current_versions_lots_show_and_are_normalised
    model: fct_tax_lots
    given:
      - input: ref('int_cbrs_transfers')
        format: csv
        rows: |
          file_id,record_number,next_record_number,lot_count,transaction_type,submitter_firm_type
          1,3,5,1,01,NSCPRT
          1,5,7,1,27,AGTNBR
      - input: ref('stg_cbrs__lots')
        format: sql
        rows: |
          select
              load_id as file_id,
              record_number, record_content, quantity, quantity_sign, acquisition_date,
              lot_settlement_date, noncovered_code, zero_basis_code, currency, exchange_rate,
              original_cost, current_cost, original_unit_price, wash_sale_amount,
              wash_sale_original_date, gift_code, gift_date, gift_fair_market_value,
              gift_exchange_rate, market_discount, accrued_unrealized_market_discount, bond_premium,
              acquisition_premium, accrued_oid, carryover_offset, prior_year_mark_to_market,
              last_adjustment_date, employee_plan_code, purchase_or_reinvestment,
              certificate_prefix, certificate_number
          from json_populate_recordset(null::staging.cbrs_asset__t, '[
            {"load_id": 1, "record_number": 2},
            {"load_id": 1, "record_number": 4, "quantity_sign": "S", "certificate_number": "C1"},
            {"load_id": 1, "record_number": 6, "quantity_sign": "S", "certificate_number": "C1",
             "noncovered_code": "04"}
          ]')
    expect:
      format: csv
      rows: |
        record_number,is_covered,position_code,certificate_number,purchase_or_reinvestment
        4,true,S,,P
        6,false,L,C1,P
