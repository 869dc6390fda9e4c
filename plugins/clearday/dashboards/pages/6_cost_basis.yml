title: Cost basis
about: Transfers that still wait for cost basis, and those that moved on the day. The tax code allows 15 days from settlement.
formats: [cbrs-asset, cbrs-output]
filters: [Transfer status, Timing, CUSIP, Receiving firm, Delivering firm]

datasets:
  transfers:
    from: |-
      marts.fct_cost_basis_transfers
      where status_date = $day or is_waiting and status_date <= $until and (
        -- Indexes have these, and not is_waiting.
        status in ('requested', 'firm_rejected') or house_status in ('rejected', 'not_returned')
      )
    columns:
      Whole story: !search control_number
      Transfer status: !words status
      Timing: !words timing
      Direction: !words direction
      CBRS says: !words house_status
      Days left: !number days_to_deadline
      Due: !date due_date
      Control number: control_number
      CUSIP: cusip
      Delivering firm: delivering_firm_id
      Receiving firm: receiving_firm_id
      Quantity: !number quantity
      Lots: !number lot_count
      Cost: !amount current_cost
      Currency: currency
      Reject reason: !words reject_reason
      Description: asset_description
      File: status_file_name
      Record: status_record_number::text
      Is waiting: !number is_waiting::int
    hidden: [Is waiting]
    measures:
      Transfers: !number count(*)
      Waiting: !number coalesce(sum("Is waiting"), 0)
      Due soon: !number count(*) filter (where "Days left" between 0 and 5)
      Overdue: !number count(*) filter (where "Timing" = 'Overdue')
      Sent: !number count(*) filter (where "Is waiting" = 0)
      Sent late: !number count(*) filter (where "Timing" = 'Sent late')
    alarms: {Timing: [Overdue, Sent late]}

rows:
  - - {kind: tile, title: Waiting for cost basis, of: transfers, show: [Waiting], width: 3}
    - {kind: tile, title: Due within five days, of: transfers, show: [Due soon], width: 2}
    - {kind: tile, title: Overdue, of: transfers, show: [Overdue], width: 2}
    - {kind: tile, title: Sent or corrected on the day, of: transfers, show: [Sent], needs: &files [cbrs-asset or cbrs-output], width: 3}
    - {kind: tile, title: "Of those, sent late", of: transfers, show: [Sent late], needs: *files, width: 2}
  - - {kind: ranking, title: Transfers by status, of: transfers, by: [Transfer status], show: [Transfers]}
    - {kind: bars, title: Waiting by days to the deadline, of: transfers, by: [Days left], show: [Transfers], where: '"Days left" is not null'}
    - {kind: ranking, title: Why firms rejected, of: transfers, by: [Reject reason], show: [Transfers], where: "\"Transfer status\" = 'Firm rejected'"}
  - - {kind: table, title: "Transfers, most urgent first", of: transfers, sort: [Days left, Control number]}
