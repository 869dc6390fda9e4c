unit_tests:
  - name: an_advisory_is_matched_by_its_reference_and_contra
    model: int_trades
    given:
      - input: source('ledger', 'tolerances')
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
          GSD,1,1,1,2026-12-16,advised-later,22,advisory,C1,77,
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
        advised-later,matched,ours
        ours,compared,

  - name: a_gcf_amount_must_include_the_repo_interest
    model: int_trades
    given:
      - input: source('ledger', 'tolerances')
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
      - input: source('ledger', 'tolerances')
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
      - input: source('ledger', 'tolerances')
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
