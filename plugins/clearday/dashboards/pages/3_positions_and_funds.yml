title: Positions and funds
about: What settles in the 30 days after the date, and FICC's GCF figures beside ours. What we receive is positive.
formats: [gsd-137, gsd-1017, gsd-1019, gcf-752, gcf-754, nscc-03701, nscc-utc]
filters: [Service, Participant, CUSIP]

datasets:
  positions:
    from: marts.fct_net_positions where settlement_date between $day + 1 and $day + 30
    columns:
      Settles: !date settlement_date
      Service: service
      Participant: participant_id
      CUSIP: cusip
      Net quantity: !number net_quantity
      Net money: !money net_amount
      Trades: !number trade_count
      Trades without money: !number unpriced_count
    measures:
      To receive: !money coalesce(sum(greatest("Net money", 0)), 0)
      To pay: !money coalesce(sum(least("Net money", 0)), 0)
      Net: !money coalesce(sum("Net money"), 0)
      Gross money: !money coalesce(sum(abs("Net money")), 0)
  checks:
    from: marts.fct_gcf_reconciliation where business_date = $day
    columns:
      Result: case when is_break then 'Break' else 'Agrees' end
      Check: !words replace(check_name, 'tap', 'TAP')
      Participant: participant_id
      CUSIP: cusip
      FICC reports: !money reported
      We compute: !money computed
      Difference: !money difference
    measures:
      Reported: !money sum("FICC reports")
      Computed: !money sum("We compute")
      Breaks: !number count(*) filter (where "Result" = 'Break')
    alarms: {Result: [Break]}
  funds:
    from: >-
      marts.fct_funds_settlement,
      lateral (values
        (1, 'Opening balance', opening_balance),
        (2, 'Next day''s TAP', next_day_tap),
        (3, 'Adjustment', misc_adjustment),
        (4, 'Forward mark allocation', forward_mark_allocation),
        (5, 'Allocation returned', forward_mark_allocation_return),
        (6, 'Collected or paid', collected_paid),
        (7, 'Invoice', invoice_amount),
        (8, 'Margin interest', margin_interest),
        (9, 'Total obligation', total_funds_obligation)
      ) as parts (line, part, amount)
      where business_date = $day
    columns:
      Participant: participant_id
      Line: !number line
      Part: part
      Amount: !money amount

rows:
  - - {kind: tile, title: To receive, of: positions, show: [To receive]}
    - {kind: tile, title: To pay, of: positions, show: [To pay]}
    - {kind: tile, title: Net, of: positions, show: [Net]}
    - {kind: tile, title: GCF checks that break, of: checks, show: [Breaks]}
  - - {kind: stack, title: Settlement ladder, of: positions, by: [Settles], show: [To receive, To pay], width: 7}
    - {kind: ranking, title: Largest CUSIPs by gross money, of: positions, by: [CUSIP], show: [Gross money], width: 5}
  - - {kind: bars, title: "GCF positions, reported and computed", of: checks, by: [CUSIP], show: [Reported, Computed], where: "\"Check\" = 'Position'", width: 7}
    - {kind: table, title: GCF funds settlement, of: funds, show: [Participant, Part, Amount], sort: [Participant, Line], width: 5}
  - - {kind: table, title: "GCF checks, breaks first", of: checks, sort: [-Result, Check, CUSIP]}
  - - {kind: table, title: "Net positions, largest first", of: positions, sort: [-Net money]}
