unit_tests:
  - name: an_advisory_is_matched_by_its_reference_and_contra
    model: int_trades
    given:
      - &weekdays
        input: source('ledger', 'calendar')
        rows: []
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,event_number,business_date,transaction_id,record_type,status_after,xref,contra_id,contra_xref
          GSD,1,1,1,2026-12-14,same,22,advisory,C1,77,
          GSD,1,1,1,2026-12-14,other-contra,22,advisory,C1,88,
          GSD,2,1,1,2026-12-14,other-member,22,advisory,C1,77,
          GCF,1,1,1,2026-12-14,other-service,22,advisory,C1,77,
          GSD,1,1,1,2026-12-14,our-reference,22,advisory,X1,77,
          GSD,1,1,1,2026-12-15,ours,01,compared,X1,77,C1
    expect:
      format: csv
      rows: |
        transaction_id,status,matched_transaction_id
        same,matched,ours
        other-contra,advisory,
        other-member,advisory,
        other-service,advisory,
        our-reference,advisory,
        ours,compared,

  - name: either_contra_reference_matches_an_advisory_from_its_first_day
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,event_number,contra_id,transaction_id,business_date,next_event_date,record_type,status_after,xref,contra_xref,additional_contra_xref
          GSD,1,1,1,77,same-day,2026-12-15,,22,advisory,C1,,
          GSD,1,1,1,77,second,2026-12-14,,22,advisory,C2,,
          GSD,1,1,1,77,expanded,2026-12-14,,22,advisory,C3,,
          GSD,1,1,1,77,used-again,2026-12-16,,22,advisory,C2,,
          GSD,1,1,1,77,repeated,2026-12-14,2026-12-18,22,advisory,C1,,
          GSD,1,1,2,77,repeated,2026-12-18,,22,advisory,C1,,
          GSD,1,1,1,77,repo,2026-12-15,,02,compared,X1,C1,C2
          GSD,1,1,1,77,cash,2026-12-15,,32,unknown,X2,C4,C3
          GSD,1,1,1,77,later,2026-12-17,,01,compared,X3,C1,
    expect:
      format: csv
      rows: |
        transaction_id,matched_transaction_id
        same-day,repo
        second,repo
        expanded,cash
        used-again,
        repeated,repo
        repo,
        cash,
        later,

  - name: an_advisory_expires_three_settlement_days_after_settlement
    model: int_trades
    given:
      - input: source('ledger', 'calendar')
        rows: [{calendar_date: 2026-12-25, is_settlement_day: false}]
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,event_number,business_date,contra_id,transaction_id,record_type,status_after,xref,contra_xref,transaction_type,start_date,settlement_date,deletion_date
          GSD,1,1,1,2026-12-14,77,cash,22,advisory,,,BUY,,2026-12-15,
          GSD,1,1,1,2026-12-14,77,christmas,22,advisory,,,BUY,,2026-12-23,
          GSD,1,1,1,2026-12-14,77,repo,22,advisory,,,REPO,2026-12-14,2027-03-01,
          GSD,1,1,1,2026-12-14,77,flagged,22,advisory,,,BUY,,2026-12-15,2026-12-14
          GSD,1,1,1,2026-12-14,77,flagged-late,22,advisory,,,BUY,,2026-12-15,2026-12-21
          GSD,1,1,1,2026-12-14,77,no-date,22,advisory,,,BUY,,,
          GSD,1,1,1,2026-12-14,77,year-1,22,advisory,,,BUY,,0001-01-01,
          GSD,1,1,1,2026-12-14,77,year-9999,22,advisory,,,BUY,,9999-12-31,
          GSD,1,1,1,2026-12-14,77,matched,22,advisory,C1,,BUY,,2026-12-15,2026-12-14
          GSD,1,1,1,2026-12-14,77,ours,01,compared,X1,C1,SELL,,2026-12-15,
    expect:
      format: csv
      rows: |
        transaction_id,expires_on
        cash,2026-12-18
        christmas,2026-12-29
        repo,2026-12-17
        flagged,2026-12-15
        flagged-late,2026-12-18
        no-date,
        year-1,
        year-9999,
        matched,
        ours,

  - name: items_age_from_settlement_unless_the_trade_is_uncompared
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,event_number,business_date,transaction_id,status_after,transaction_type,start_date,settlement_date
          GSD,1,1,1,2026-12-14,cash,compared,BUY,,2026-12-15
          GSD,1,1,1,2026-12-14,repo,compared,REPO,2026-12-14,2027-03-01
          GSD,1,1,1,2026-12-14,uncompared,uncompared,BUY,,2026-12-15
          GSD,1,1,1,2026-12-14,no-end,compared,REPO,2026-12-14,
          GSD,1,1,1,2026-12-14,year-1,compared,BUY,,0001-01-01
    expect:
      format: csv
      rows: |
        transaction_id,items_age_from
        cash,2026-12-15
        repo,2027-03-01
        uncompared,
        no-end,
        year-1,

  - name: only_a_trade_of_ours_that_stays_deleted_has_a_day_of_deletion
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id,event_number,business_date,next_event_date,record_type,status_after
          GSD,1,1,ours,1,2026-12-14,2026-12-15,24,deleted
          GSD,1,1,ours,2,2026-12-15,,06,deleted
          GSD,1,1,revived,1,2026-12-14,2026-12-15,24,deleted
          GSD,1,1,revived,2,2026-12-15,,07,uncompared
          GSD,1,1,contras,1,2026-12-14,2026-12-15,22,advisory
          GSD,1,1,contras,2,2026-12-15,,24,deleted
    expect:
      format: csv
      rows: |
        transaction_id,deleted_on
        ours,2026-12-14
        revived,
        contras,

  - name: a_gcf_amount_must_include_the_repo_interest
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: [{name: repo_interest, amount: 0.01}]
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,event_number,transaction_id,transaction_type,start_date,settlement_date,start_amount,price_or_rate,amount
          GCF,1,1,1,worked-example,REPO,2026-12-11,2026-12-14,1000000000.00,0.18,1000015000.00
          GCF,1,1,1,a-cent-off,REVR,2026-12-11,2026-12-14,1000000000.00,0.18,1000015000.01
          GCF,1,1,1,whole-dollars,REPO,2026-12-11,2026-12-14,1000000000.00,0.18,10000150.00
          GCF,1,1,1,negative-half,REPO,2026-12-11,2026-12-12,180.00,-1,179.99
          GSD,1,1,1,not-gcf,REPO,2026-12-11,2026-12-14,1000000000.00,0.18,5.00
          GSD,1,1,1,not-a-repo,BUY,2026-12-11,2026-12-14,100.00,99.5,5.00
    expect:
      format: csv
      rows: |
        transaction_id,repo_interest,is_interest_break
        worked-example,15000.00,false
        a-cent-off,15000.00,false
        whole-dollars,15000.00,true
        negative-half,-0.01,false
        not-gcf,15000.00,false
        not-a-repo,,false

  - name: a_mid_life_trade_lacks_terms_but_keeps_every_reference
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id,event_number,status_after,xref,other_references,next_event_date
          GSD,1,1,T,1,unknown,B,{A},2026-12-15
          GSD,1,1,T,2,compared,C,{B},
    expect:
      rows:
        - {xref: C, known_references: "{A,B,C,T}", has_terms: false, needs_attention: true}

  - name: the_first_07_says_whether_a_trade_is_a_replacement
    model: int_trades
    given:
      - *weekdays
      - input: source('tolerances', 'repo_interest')
        rows: []
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id,event_number,record_type,xref,is_replacement,next_event_date
          GSD,1,1,same-id,1,07,A,false,2026-12-14
          GSD,1,1,same-id,2,07,B,true,
          GSD,1,1,new-id,1,22,C,false,2026-12-14
          GSD,1,1,new-id,2,07,D,true,
          GSD,1,1,advisory,1,22,E,false,
    expect:
      format: csv
      rows: |
        transaction_id,submitted_xref,is_replacement,is_contras_submission
        same-id,A,false,false
        new-id,D,true,false
        advisory,,false,true
