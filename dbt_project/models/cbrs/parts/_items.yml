models:
  - name: cbrs__kinds
    description: The kinds of item about cost basis.

  - name: cbrs__items
    description: The transfers that are owed, did not get through, or have just come.

  - name: cbrs__rejects
    description: The rejected assets, and whether a later record has made each good.

  - name: cbrs__findings
    description: The warning CBRS-140, for an original whose key an earlier file has.

  - name: cbrs__repeats
    description: The files alike whose records do not count twice.

unit_tests:
  - name: only_a_later_record_of_its_transfer_mends_a_rejected_asset
    model: cbrs__rejects
    overrides:
      macros: {causes_since: "date '2026-01-01'"}
    given:
      - {input: ref('int_cbrs_echoes'), rows: []}
      - input: ref('int_cbrs_rejects')
        format: csv
        rows: |
          format,business_date,file_id,file_name,record_number,control_number,stage,cusip,acats_sequence,asset_description
          cbrs-asset,2026-12-15,2,m,1,corrected,1,C,1,
          cbrs-asset,2026-12-15,2,m,2,only its original,3,C,1,
          cbrs-asset,2026-12-15,2,m,3,other security,1,C,1,
          cbrs-asset,2026-12-15,2,m,4,other sequence,1,C,1,
          cbrs-asset,2026-12-15,2,m,5,given its cusip,1,,,SHARES
          cbrs-asset,2026-12-15,2,m,6,only a neighbour,1,,,
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          business_date,file_id,file_name,record_number,control_number,record_content,cusip,acats_sequence,asset_description
          2026-12-15,1,a,1,corrected,02,C,1,
          2026-12-15,3,z,1,only its original,01,C,1,
          2026-12-16,4,z,1,other security,01,D,1,
          2026-12-16,4,z,2,other sequence,01,C,2,
          2026-12-16,4,z,3,given its cusip,01,C,1,SHARES
          2026-12-15,2,m,7,only a neighbour,01,C,1,SHARES
    expect:
      rows:
        - {reference: corrected, is_mended: true}
        - {reference: only its original, is_mended: false}
        - {reference: other security, is_mended: false}
        - {reference: other sequence, is_mended: false}
        - {reference: given its cusip, is_mended: true}
        - {reference: only a neighbour, is_mended: false}

  - name: a_transfer_is_an_item_while_owed_not_through_or_newly_received
    model: cbrs__items
    overrides: &in_december
      macros: {latest_business_date: "date '2026-12-14'", notices_since: "date '2026-11-14'"}
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('int_cbrs_transfers')
        format: csv
        rows: |
          control_number,status,house_status,house_content,received_on
          asked for,requested,,,
          refused,firm_rejected,delivered,01,
          answered,sent,changed,01,
          turned down,corrected,rejected,02,
          lost,sent,not_returned,01,
          came anyway,sent,not_returned,04,2026-11-13
          received,sent,,,2026-11-14
    expect:
      format: csv
      rows: |
        reference,kind,deadline
        asked for,cost_basis_requested,
        refused,cost_basis_rejected,
        turned down,cost_basis_house_rejected,
        lost,cost_basis_not_returned,
        received,cost_basis_received,2026-11-17

  - name: the_contra_is_the_other_firm_whichever_way_the_transfer_goes
    model: cbrs__items
    overrides: *in_december
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('int_cbrs_transfers')
        format: csv
        rows: |
          direction,status,delivering_firm_id,receiving_firm_id
          outbound,requested,us,them
          inbound,requested,them,us
    expect:
      rows: [{participant_id: us, contra_id: them}, {participant_id: us, contra_id: them}]
