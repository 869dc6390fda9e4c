unit_tests:
  - name: a_lost_record_leaves_a_doubt_until_a_summary_agrees_without_it
    model: nscc__submission_causes
    given:
      - &no_summaries
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select 0 as file_id, '' as format, '' as file_name, null::date as business_date
      - &no_totals {input: ref('int_nscc_totals'), rows: []}
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: ref('fct_correspondent_trades'), rows: []}
      - {input: ref('int_nscc_unread_records'), rows: []}
      - {input: ref('int_nscc_own_rejects'), rows: []}
      - {input: ref('fct_nscc_trades'), rows: []}
      - input: ref('int_nscc_days')
        format: csv
        rows: |
          business_date,has_cts
          2026-12-14,true
          2026-12-15,false
      - input: ref('fct_nscc_reconciliation')
        format: csv
        rows: |
          participant_id,trade_date,market,cusip,is_break,is_checked
          0501,2026-12-14,100,X,false,true
          0501,2026-12-14,100,Y,true,true
      - input: ref('int_nscc_unaccepted')
        format: csv
        rows: |
          xref,house_status,is_made_good,business_date,cusip,participant_id,trade_date,file_name,record_number
          agreed,not_returned,false,2026-12-14,X,0501,2026-12-14,f,1
          disputed,not_returned,false,2026-12-14,Y,0501,2026-12-14,f,2
          early,not_returned,false,2026-12-15,X,0501,2026-12-14,f,3
          held,pended,false,2026-12-15,X,0501,2026-12-14,f,4
          refused,rejected,false,2026-12-15,X,0501,2026-12-14,f,5
          made good,not_returned,true,2026-12-15,X,0501,2026-12-14,f,6
    expect:
      format: csv
      rows: |
        reference,kind,doubt
        agreed,nscc_not_returned,
        disputed,nscc_not_returned,"NSCC has not returned the trade disputed (f, record 2), and no summary agrees without it."
        early,nscc_not_returned,"NSCC has not returned the trade early (f, record 3), and no summary agrees without it."
        held,nscc_pended,
        refused,nscc_house_rejected,

  - name: what_failed_our_edits_leaves_a_doubt_until_nscc_has_spoken
    model: nscc__submission_causes
    given:
      - *no_summaries
      - *no_totals
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: ref('fct_correspondent_trades'), rows: []}
      - {input: ref('int_nscc_unread_records'), rows: []}
      - {input: ref('int_nscc_unaccepted'), rows: []}
      - {input: ref('fct_nscc_reconciliation'), rows: []}
      - input: ref('int_nscc_days')
        format: csv
        rows: |
          business_date,is_complete
          2026-12-14,true
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          client_order_id,record_kind,market,outcome,business_date
          answered,original,100,rejected,2026-12-15
      - input: ref('int_nscc_own_rejects')
        format: csv
        rows: |
          xref,is_amendment,business_date,mended_by_file_id,file_name,record_number
          awaited,false,2026-12-15,,f,1
          answered,false,2026-12-15,,f,2
          not taken,false,2026-12-14,,f,3
          mended,false,2026-12-15,2,f,4
    expect:
      format: csv
      rows: |
        reference,doubt
        awaited,"Record 1 of f failed our edits and is left out, but NSCC may accept it."
        answered,
        not taken,

  - name: other_terms_are_an_item_until_the_trade_is_amended
    model: nscc__submission_causes
    given:
      - *no_summaries
      - *no_totals
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: ref('int_nscc_unread_records'), rows: []}
      - {input: ref('int_nscc_unaccepted'), rows: []}
      - {input: ref('fct_nscc_reconciliation'), rows: []}
      - {input: ref('int_nscc_days'), rows: []}
      - {input: ref('fct_nscc_trades'), rows: []}
      - {input: ref('int_nscc_own_rejects'), rows: []}
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          xref,status,differing_terms,quantity,house_quantity,settlement_amount,house_amount
          quantity,live,{quantity},10,1,100,100
          money,live,{amount},10,10,100,101
          date,live,{settlement_date},10,10,100,100
          corrected,superseded,{amount},10,10,100,101
          same,live,,10,10,100,100
    expect:
      format: csv
      rows: |
        reference,kind,amount_at_stake
        quantity,nscc_terms_differ,90.00
        money,nscc_terms_differ,1
        date,nscc_terms_differ,100

  - name: a_trade_with_no_amount_and_an_amendment_of_nothing_are_items
    model: nscc__trade_causes
    given:
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: "source('settings', 'nscc_corrections')", rows: []}
      - {input: ref('int_nscc_repeats'), rows: []}
      - {input: ref('fct_correspondent_trades'), rows: []}
      - input: ref('nscc__trades')
        format: csv
        rows: |
          reference,is_ours,record_kind,status,is_unmatched,amount,file_id,record_number,ended_by_file_id,ended_by_record_number
          unpriced,true,original,live,false,,1,1,,
          corrected,true,original,superseded,false,,1,2,1,9
          cancelled,true,original,reversed,false,,1,3,1,4
          cancelled,true,reversal,reversal,false,,1,4,,
          half priced,true,original,reversed,false,,1,5,1,6
          half priced,true,reversal,reversal,false,5,1,6,,
          our reversal,true,reversal,reversal,true,5,1,7,,
          their reversal,false,reversal,reversal,true,5,1,8,,
          their correction,false,correction,live,true,5,1,9,,
    expect:
      format: csv
      rows: |
        reference,kind
        unpriced,bond_without_amount
        half priced,bond_without_amount
        our reversal,nscc_amendment_unmatched
        their correction,nscc_amendment_unmatched

  - name: a_break_leaves_a_doubt_after_cycle_3_or_a_later_summary
    model: nscc__output_causes
    overrides:
      macros: {listed_since: "date '2026-11-14'"}
    given:
      - {input: ref('fct_nscc_trades'), rows: []}
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: ref('fct_correspondent_trades'), rows: []}
      - {input: ref('int_nscc_unread_records'), rows: []}
      - {input: ref('int_nscc_silent_days'), rows: []}
      - {input: ref('fct_nscc_obligations'), rows: []}
      - input: ref('absent_files')
        format: sql
        rows: |
          select null as format, null::date as business_date
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 'nscc-cts' as format, date '2026-12-15' as business_date
      - input: ref('int_nscc_totals')
        format: csv
        rows: |
          business_date,is_last_cycle
          2026-12-15,false
          2026-12-16,true
      - input: ref('fct_nscc_reconciliation')
        format: csv
        rows: |
          cusip,business_date,is_break,agrees_if_corrections_add,market,file_name,record_number
          A,2026-12-14,true,false,010,f,1
          B,2026-12-15,true,false,010,f,2
          C,2026-12-16,true,false,010,f,3
          D,2026-12-15,true,true,010,f,4
          E,2026-12-15,true,true,010,f,5
          F,2026-12-14,false,false,010,f,6
    expect:
      format: csv
      rows: |
        reference,kind,doubt
        A,nscc_break,"NSCC's summary disagrees about A in market 010 (f, record 1)."
        B,nscc_break,
        C,nscc_break,"NSCC's summary disagrees about C in market 010 (f, record 3)."
        D,,
        E,,
        nscc_corrections,nscc_break,

  - name: a_doubt_outlasts_its_item
    model: nscc__doubts
    given:
      - input: ref('nscc__causes')
        format: csv
        rows: |
          participant_id,opened_on,doubt,settlement_dates
          501,2020-01-01,old,"{2020-01-02,2020-01-03,2020-01-02}"
          501,2020-01-01,,{2020-01-02}
      - input: ref('int_nscc_unaccepted')
        format: csv
        rows: |
          participant_id,settlement_date,is_unconfirmed,settlement_amount,file_name,record_number
          0501,2020-01-06,true,,bonds,1
          0501,2020-01-06,true,5,bonds,2
          0501,2020-01-06,false,,bonds,3
      - input: ref('nscc__adjustment_doubts')
        format: sql
        rows: select '', '', current_date, '', '', '', 0, 0 where false
    expect:
      format: csv
      rows: |
        participant_id,settlement_date,standing,reason
        0501,2020-01-02,incomplete,old
        0501,2020-01-03,incomplete,old
        0501,2020-01-06,estimated,"The unconfirmed money lacks record 1 of bonds, which has no amount."

  - name: pended_and_lost_money_stands_beside_the_amount
    model: nscc__payments
    given:
      - input: ref('fct_net_positions')
        format: csv
        rows: |
          service,participant_id,settlement_date,net_amount
          NSCC,0501,2026-12-15,-1
          GSD,0501,2026-12-15,-1000
      - input: ref('int_nscc_unaccepted')
        format: csv
        rows: |
          participant_id,settlement_date,is_unconfirmed,side,settlement_amount
          0501,2026-12-15,true,BUY,2
          0501,2026-12-15,false,BUY,4
          0501,2026-12-16,true,SELL,8
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          participant_id,settlement_date,trade_date,market,cusip,record_kind,is_repeat,side,outcome,execution_id,settlement_amount
          0501,2026-12-15,2026-12-14,010,X,original,false,BUY,pended,held,16
          0501,2026-12-15,2026-12-14,010,X,original,false,BUY,pended,held,16
          0501,2026-12-15,2026-12-14,010,X,original,false,BUY,pended,released,32
          0501,2026-12-15,2026-12-14,010,X,original,false,BUY,accepted,released,32
    expect:
      format: csv
      rows: |
        settlement_date,amount,unconfirmed_to_pay,unconfirmed_to_receive
        2026-12-15,-1,18,0
        2026-12-16,,0,8

  - name: an_unanswered_amendment_of_what_nscc_did_not_take_is_incomplete
    model: nscc__trade_causes
    given:
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'files')", rows: []}
      - {input: "source('settings', 'nscc_corrections')", rows: []}
      - {input: ref('int_nscc_repeats'), rows: []}
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          xref,trade_date,house_status
          refused,2026-12-14,rejected
          taken after all,2026-12-14,pended
      - input: ref('nscc__trades')
        format: csv
        rows: |
          reference,trade_date,is_ours,is_unmatched,is_accepted,amount
          refused,2026-12-14,true,true,false,1
          taken after all,2026-12-14,true,true,true,1
          not loaded,2026-12-14,true,true,false,1
    expect:
      format: csv
      rows: |
        reference,standing
        refused,incomplete
        taken after all,estimated
        not loaded,estimated
