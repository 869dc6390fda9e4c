models:
  - name: int_gsd_obligation_records
    description: The accepted records 18, 23 and 49, where an obligation's id can find them.
  - name: int_gsd_obligations
    description: One row per obligation, from its own records alone.
  - name: int_gsd_netted_legs
    description: The par and contract money of each 17, positive where we receive securities.

unit_tests:
  - name: a_leg_has_the_days_last_terms_and_an_end_leg_goes_back
    model: int_gsd_netted_legs
    given:
      - input: ref('int_ficc_unread_records')
        format: csv
        rows: |
          service,participant_id,transaction_id,bears_on,business_date,mended_on,file_id
          GSD,1,unread,trades,2026-12-11,2026-12-15,9
          GSD,1,sale,trades,2026-12-11,2026-12-14,9
      - input: ref('stg_gsd__netted_legs')
        format: sql
        rows: |
          select 1 as file_id, 1 as load_id, *
          from (
              values (1, 'sale', 'TRADE'), (2, 'start', 'START LEG'), (3, 'end', 'END LEG'),
                  (4, 'unknown', null), (5, 'unread', 'TRADE')
          ) as legs (record_number, transaction_id, netting_status)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id,event_number,business_date,file_id,record_number,transaction_type,quantity,start_amount,amount,record_type
          GSD,1,1,sale,1,2026-12-14,1,1,SELL,100,,90,17
          GSD,1,1,sale,2,2026-12-14,1,8,SELL,100,,91,29
          GSD,1,1,sale,3,2026-12-15,2,1,SELL,100,,92,29
          GSD,1,1,start,1,2026-12-14,1,2,REVR,200,180,181,17
          GSD,1,1,end,1,2026-12-14,1,3,REVR,300,270,271,17
          GSD,1,1,unknown,1,2026-12-14,1,4,,,,,17
          GSD,1,1,unread,1,2026-12-14,1,5,SELL,100,,90,17
    expect:
      rows:
        - {quantity: -100, contract_money: -91}
        - {quantity: 200, contract_money: 180}
        - {quantity: -300, contract_money: -271}
        - {quantity: null, contract_money: null}
        - {quantity: null, contract_money: null}

  - name: an_obligations_status_follows_its_last_23
    model: int_gsd_obligations
    given:
      - input: ref('int_gsd_obligation_records')
        format: csv
        rows: |
          obligation_id,business_date,record_number,record_type,clearance_type,clearance_method,remaining_quantity
          open,2026-12-14,1,18,N,,
          held,2026-12-14,2,18,H,,
          twice,2026-12-14,3,18,F,,
          twice,2026-12-15,9,23,,C,5
          twice,2026-12-16,1,23,,C,
          part,2026-12-15,1,23,,C,5
          bought,2026-12-15,2,23,,B,0
          matured,2026-12-15,3,23,,M,0
          held matured,2026-12-15,4,23,,H,0
          netted,2026-12-15,5,23,,N,5
          paired,2026-12-15,6,23,,P,0
    expect:
      format: csv
      rows: |
        obligation_id,is_fail,status
        open,false,open
        held,true,open
        twice,true,cleared
        part,,partly_cleared
        bought,,bought_in
        matured,,matured
        held matured,,matured
        netted,,failed
        paired,,paired_off

  - name: a_49_only_names_the_other_side_and_an_18_outranks_a_23s_terms
    model: int_gsd_obligations
    given:
      - input: ref('int_gsd_obligation_records')
        format: csv
        rows: |
          obligation_id,business_date,record_number,record_type,direction,par,clearance_method,paired_obligation_id
          A,2026-12-14,1,18,-1,10,,
          A,2026-12-15,1,49,1,4,,B
          B,2026-12-15,2,49,1,4,,A
          C,2026-12-14,2,18,1,10,,
          C,2026-12-15,3,23,1,4,C,
          D,2026-12-15,4,23,-1,7,C,
    expect:
      format: csv
      rows: |
        obligation_id,quantity,status,paired_obligation_id
        A,-10,open,B
        C,10,cleared,
        D,-7,cleared,

  - name: an_18_a_year_later_opens_another_obligation
    model: int_gsd_obligations
    given:
      - input: ref('int_gsd_obligation_records')
        format: csv
        rows: |
          obligation_id,business_date,record_number,record_type,clearance_method
          A,2025-12-15,1,18,
          A,2025-12-16,1,18,
          A,2025-12-17,1,23,C
          A,2026-12-15,1,18,
    expect:
      rows:
        - {first_reported_on: 2025-12-15, status: cleared}
        - {first_reported_on: 2026-12-15, status: open}

  - name: digits_alone_are_dollars_or_cents_whichever_is_nearer
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          transaction_id,record_number,record_type,quantity,amount,amount_digits,is_rejected
          priced,1,07,100000,990.50,,false
          priced,2,29,,,99175,false
          priced,3,25,,,993,false
          priced,4,26,,,,false
          on yield,1,07,1000,,,false
          on yield,2,29,,,99175,false
          on yield,3,29,,,992,false
          no terms,1,29,,,99175,false
    expect:
      format: csv
      rows: |
        transaction_id,record_number,amount
        priced,1,990.50
        priced,2,991.75
        priced,3,993.00
        priced,4,993.00
        on yield,1,
        on yield,2,991.75
        on yield,3,992.00
        no terms,1,
