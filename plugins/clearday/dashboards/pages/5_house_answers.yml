title: House answers
about: What NSCC and CBRS said to our records, and NSCC's trade summary beside the trades that it accepted.
formats: [nscc-03701, nscc-utc, nscc-cts, cbrs-asset, cbrs-output]
filters: [Service, Contra, CUSIP, Participant]

warnings:
  - >-
    select 'Not checked: ' || count(*) || ' of the trade summary''s lines, as a record cannot be read.'
    from marts.fct_nscc_reconciliation where business_date = $day and not is_checked
    having count(*) > 0

datasets:
  not_through:
    from: >-
      marts.fct_action_items
      where state <> 'snoozed' and opened_on <= $until and kind in (
        'nscc_house_rejected', 'nscc_pended', 'nscc_not_returned',
        'cost_basis_house_rejected', 'cost_basis_not_returned'
      )
    columns:
      Open: !item action_item_id
      Find: !trade service || ' ' || reference
      At stake: !money amount_at_stake
      Service: service
      Item: title
      Reference: subject
      Contra: !firm contra_id
      CUSIP: cusip
      Days open: !number age_days
      What to do: what_to_do
      Participant: !firm participant_id
      Fate: substring(kind from '(rejected|pended|not_returned)')
    hidden: [Fate]
    measures:
      Rejected: !number count(*) filter (where "Fate" = 'rejected')
      Pended: !number count(*) filter (where "Fate" = 'pended')
      Not returned: !number count(*) filter (where "Fate" = 'not_returned')
  answers:
    from: >-
      (
        select 'NSCC' as service, house_status, house_reason, xref as reference,
          submitter_id as participant_id, cusip, settlement_amount as amount, file_name,
          record_number,
          case when buyer_id = submitter_id then seller_id else buyer_id end as contra_id
        from marts.fct_correspondent_trades where business_date = $day
        union all
        select 'CBRS', house_status, house_reason, control_number, delivering_firm_id, cusip,
          case when currency = 'USD' then current_cost end, house_file_name, house_record_number,
          receiving_firm_id
        from marts.fct_cost_basis_transfers where status_date = $day and house_status is not null
      ) as answers
    columns:
      Service: service
      Answer: !words coalesce(house_status, 'none_yet')
      Reason: !words house_reason
      Reference: reference
      Contra: !firm contra_id
      CUSIP: cusip
      Amount: !money amount
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
      Is through: !number (house_status in ('accepted', 'delivered') is true)::int
    hidden: [Is through]
    measures:
      Records: !number count(*)
    alarms: {Answer: [Rejected, Not returned, Pended]}
  summary_breaks:
    from: marts.fct_nscc_reconciliation where is_break and business_date = $day
    columns:
      CUSIP: cusip
      Traded: !date trade_date
      Settles: !date settlement_date
      Market: market
      NSCC's quantity: !number reported_quantity
      Trades' quantity: !number computed_quantity
      NSCC's money: !money reported_amount
      Trades' money: !money computed_amount
      Participant: !firm participant_id
      Service: "'NSCC'"
    hidden: [Service]
    measures:
      Breaks: !number count(*)
  balance_orders:
    from: >-
      marts.fct_nscc_obligations
      where file_id = any(array(select file_id from marts.fct_files where business_date = $day))
    columns:
      Balance order: balance_order_id
      Contra: !firm contra_id
      CUSIP: cusip
      Quantity: !number quantity
      Amount: !money amount
      Settles: !date settlement_date
      Participant: !firm participant_id
      Service: "'NSCC'"
    hidden: [Service]

rows:
  - - {kind: tile, title: Rejected and open, of: not_through, show: [Rejected], needs: [nscc-utc or cbrs-output]}
    - {kind: tile, title: Pended and open, of: not_through, show: [Pended], needs: [nscc-utc or cbrs-output]}
    - {kind: tile, title: Not returned and open, of: not_through, show: [Not returned], needs: [nscc-utc or cbrs-output]}
    - {kind: tile, title: Trade summary breaks, of: summary_breaks, show: [Breaks], needs: [nscc-utc, nscc-cts]}
  - - {kind: table, title: "Not through, largest first", of: not_through, sort: [-At stake], width: 12}
  - - {kind: ranking, title: The day's records by answer, of: answers, by: [Answer], show: [Records]}
    - {kind: ranking, title: The reasons given, of: answers, by: [Reason], show: [Records], where: '"Reason" is not null'}
  - - {kind: table, title: "The day's records, trouble first", of: answers, sort: [Is through, -Amount]}
  - - {kind: table, title: NSCC's summary against the trades that it accepted, of: summary_breaks, sort: [CUSIP], width: 7}
    - {kind: table, title: "Balance orders, which settle outside CNS", of: balance_orders, sort: [-Amount], width: 5}
