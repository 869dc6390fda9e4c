unit_tests:
  - name: each_record_type_moves_the_status_as_the_lifecycle_says
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          transaction_id,record_number,record_type,command,is_rejected
          forward,1,22,,false
          forward,2,07,,false
          forward,3,22,,false
          forward,4,01,,false
          forward,5,07,,false
          forward,6,26,,false
          forward,7,02,,false
          forward,8,27,,false
          forward,9,17,,false
          forward,10,39,,false
          mid-life,1,06,,false
          mid-life,2,13,,false
          mid-life,3,02,,false
    expect:
      format: csv
      rows: |
        transaction_id,record_number,status_after
        forward,1,advisory
        forward,2,uncompared
        forward,3,uncompared
        forward,4,compared
        forward,5,compared
        forward,6,forward_pending
        forward,7,forward_pending
        forward,8,compared
        forward,9,netted
        forward,10,netted
        mid-life,1,unknown
        mid-life,2,unknown
        mid-life,3,compared

  - name: only_a_07_revives_an_ended_trade_and_it_starts_afresh
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,record_type,command,is_rejected
          1,17,,false
          2,03,REPL,false
          3,01,,false
          4,26,,false
          5,22,,false
          6,07,REPL,false
          7,24,,false
          8,07,INST,false
          9,01,,false
          10,03,LRPL,false
          11,03,CAN,false
    expect:
      format: csv
      rows: |
        record_number,status_after
        1,netted
        2,replaced
        3,replaced
        4,replaced
        5,replaced
        6,uncompared
        7,deleted
        8,uncompared
        9,compared
        10,replaced
        11,cancelled

  - name: a_cancel_request_lasts_until_the_trade_ends
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,record_type,is_rejected
          1,07,false
          2,13,false
          3,07,false
          4,03,false
          5,13,false
          6,07,false
    expect:
      format: csv
      rows: |
        record_number,is_cancel_requested
        1,false
        2,true
        3,true
        4,false
        5,false
        6,false

  - name: a_supplied_term_overwrites_and_a_blank_or_rejected_one_does_not
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,record_type,xref,amount,is_rejected
          1,07,A,10.00,false
          2,06,B,,false
          3,33,B,99.00,true
          4,33,,10.50,false
    expect:
      format: csv
      rows: |
        record_number,xref,amount
        1,A,10.00
        2,B,10.00
        4,B,10.50

  - name: events_are_ordered_by_header_time_then_record_number
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          file_name,business_date,event_at,record_number,is_rejected
          a,2026-12-14,2026-12-15 02:00,2,false
          z,2026-12-14,2026-12-14 10:00,9,false
          z,2026-12-14,2026-12-14 10:00,3,false
          m,2026-12-15,2026-12-15 01:00,5,false
    expect:
      format: csv
      rows: |
        record_number,event_number,next_event_date
        3,1,2026-12-14
        9,2,2026-12-14
        5,3,2026-12-15
        2,4,

  - name: a_22_or_07_inst_300_days_after_the_first_event_is_a_new_trade
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,business_date,record_type,command,cusip,is_rejected
          1,2024-01-01,01,,OLD,false
          2,2024-10-27,07,INST,,false
          3,2024-10-28,07,REPL,,false
          4,2024-10-28,07,,,false
          5,2024-10-28,01,,,false
          6,2024-10-28,22,,,false
          7,2026-12-14,01,,NEW,false
    expect:
      format: csv
      rows: |
        record_number,id_use,status_after,cusip
        1,1,compared,OLD
        2,1,compared,OLD
        3,1,compared,OLD
        4,1,compared,OLD
        5,1,compared,OLD
        6,2,advisory,
        7,2,compared,NEW

  - name: each_reuse_of_an_id_counts_from_the_start_of_the_use_before
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,business_date,record_type,command,is_rejected
          1,2023-12-14,07,INST,false
          2,2024-12-01,33,,false
          3,2024-12-14,22,,false
          4,2024-12-15,07,INST,false
          5,2025-10-10,22,,false
          6,2025-10-11,07,INST,false
          7,2025-10-11,22,,false
          8,2026-12-14,07,INST,false
    expect:
      format: csv
      rows: |
        record_number,id_use,event_number
        1,1,1
        2,1,2
        3,2,1
        4,2,2
        5,2,3
        6,3,1
        7,3,2
        8,4,1

  - name: the_last_deleted_tonight_flag_holds
    model: int_trade_events
    given:
      - {input: ref('int_ficc_repeated_records'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_number,business_date,is_deleted_tonight,is_rejected
          1,2026-12-14,true,false
          2,2026-12-15,,false
          3,2026-12-15,false,false
    expect:
      format: csv
      rows: |
        record_number,deletion_date
        1,2026-12-14
        2,2026-12-14
        3,
