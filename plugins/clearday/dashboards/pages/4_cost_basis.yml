title: Cost basis
about: Transfers that still wait for cost basis, and those that moved on the day. The tax code allows 15 days from settlement.
formats: [cbrs-asset, cbrs-output]
filters: [Status, CUSIP, Receiving firm, Delivering firm]

datasets:
  transfers:
    from: >-
      marts.fct_cost_basis_transfers
      where status in ('requested', 'firm_rejected') or status_date = $day
    columns:
      Status: !words status
      Days left: !number days_to_deadline
      Due: !date due_date
      Late: case when is_late then 'Late' end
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
    measures:
      Transfers: !number count(*)
      Waiting: !number count(*) filter (where "Status" in ('Requested', 'Firm rejected'))
      Due soon: !number count(*) filter (where "Days left" between 0 and 5)
      Overdue: !number count(*) filter (where "Days left" < 0)
      Sent: !number count(*) filter (where "Status" in ('Sent', 'Corrected'))
    alarms: {Late: [Late]}

rows:
  - - {kind: tile, title: Waiting for cost basis, of: transfers, show: [Waiting]}
    - {kind: tile, title: Due within five days, of: transfers, show: [Due soon]}
    - {kind: tile, title: Past the deadline, of: transfers, show: [Overdue]}
    - {kind: tile, title: Sent or corrected on the day, of: transfers, show: [Sent]}
  - - {kind: ranking, title: Transfers by status, of: transfers, by: [Status], show: [Transfers]}
    - {kind: stack, title: Waiting by days to the deadline, of: transfers, by: [Days left, Status], show: [Transfers], where: '"Days left" is not null'}
    - {kind: ranking, title: Why firms rejected, of: transfers, by: [Reject reason], show: [Transfers], where: "\"Status\" = 'Firm rejected'"}
  - - {kind: table, title: "Transfers, most urgent first", of: transfers, sort: [Days left, Control number]}
