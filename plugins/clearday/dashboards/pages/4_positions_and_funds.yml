title: Positions and funds
about: What settles in the 30 days after the date, FICC's funds and fails, and its figures beside ours. What we receive is positive. The totals are estimated, from contract money.
formats: [gsd-137, gsd-1017, gsd-1018, gsd-1019, gcf-752, gcf-754, nscc-03701, nscc-utc]
filters: [Service, Participant, CUSIP]

snippets:
  last_day: ($day + 30)

warnings:
  - >-
    select 'The totals are incomplete, for ' || string_agg(distinct source, ', ')
      || ': the payments below say when and why.'
    from marts.fct_payments
    where settlement_date between $day + 1 and $last_day and source = service || ' trades'
      and standing = 'incomplete'
  - >-
    select 'The positions leave out ' || sum(unpriced_count) || ' of their trades, with no amount.'
    from marts.fct_net_positions
    where settlement_date between $day + 1 and $last_day and unpriced_count > 0

datasets:
  positions:
    from: marts.fct_net_positions where settlement_date between $day + 1 and $last_day
    columns:
      Settles: !date settlement_date
      Service: service
      Participant: !firm participant_id
      CUSIP: cusip
      Net quantity: !number net_quantity
      Net money: !money net_amount
      Trades: !number trade_count
      Trades without money: !number unpriced_count
    measures:
      # With trades and no known money there is no figure, rather than a zero.
      To receive: !money case count(*) when 0 then 0 else sum("Net money" * ("Net money" > 0)::int) end
      To pay: !money case count(*) when 0 then 0 else sum("Net money" * ("Net money" < 0)::int) end
      Net: !money case count(*) when 0 then 0 else sum("Net money") end
      Gross money: !money sum(abs("Net money"))
  payments:
    from: marts.fct_payments where settlement_date between $day and $last_day
    columns:
      Settles: !date settlement_date
      Money: source
      Participant: !firm participant_id
      Amount: !money amount
      Standing: !words standing
      Unconfirmed to pay: !money nullif(unconfirmed_to_pay, 0)
      Unconfirmed to receive: !money nullif(unconfirmed_to_receive, 0)
      Service: service
      Is of totals: !number (source = service || ' trades' and settlement_date > $day)::int
    hidden: [Service, Is of totals]
    measures:
      Incomplete: !number count(*) filter (where "Standing" = 'Incomplete' and "Is of totals" = 1)
    alarms: {Standing: [Incomplete]}
  checks:
    from: marts.fct_ficc_checks where business_date = $day
    columns:
      Result: !words result
      Service: service
      Check: !words check_title
      Participant: !firm participant_id
      CUSIP: cusip
      FICC reports: !money reported
      We compute: !money computed
      Difference: !money difference
      Is break: !number (result = 'break')::int
    hidden: [Is break]
    measures:
      Reported: !money sum("FICC reports")
      Computed: !money sum("We compute")
      Lacking: !number count(*) filter (where "Difference" is null)
      GCF breaks: !number count(*) filter (where "Result" = 'Break' and "Service" = 'GCF')
      GSD breaks: !number count(*) filter (where "Result" = 'Break' and "Service" = 'GSD')
    alarms: {Result: [Break]}
  funds:
    from: >-
      (
        select 'GCF' as service, participant_id, null::date as settles_on, to_jsonb(funds) as parts
        from marts.fct_funds_settlement as funds where business_date = $day
        union all
        select 'GSD', participant_id, settles_on, to_jsonb(funds)
        from marts.fct_gsd_funds as funds where business_date = $day
      ) as funds
      inner join (
        select * from marts.fct_payments
        where settlement_date between $day and $last_day and reported_on = $day
      ) as payments using (service, participant_id)
      inner join (values
        (0, 'Total obligation', 'total_funds_obligation'),
        (1, 'Opening balance', 'opening_balance'),
        (2, 'Next day''s TAP', 'next_day_tap'),
        (3, 'Fail mark', 'fail_mark'),
        (4, 'Coupons', 'coupon_payment'),
        (5, 'Fails matured', 'fails_matured'),
        (6, 'Clearance differences', 'clearance_differences'),
        (7, 'Adjustment', 'misc_adjustment'),
        (8, 'Forward mark allocation', 'forward_mark_allocation'),
        (9, 'Allocation returned', 'forward_mark_allocation_return'),
        (10, 'Collected or paid', 'collected_paid'),
        (11, 'Invoice', 'invoice_amount'),
        (12, 'Delivery differential', 'delivery_differential'),
        (13, 'Margin interest', 'margin_interest')
      ) as lines (line, part, field) on (settles_on = settlement_date) is not false
      inner join jsonb_each_text(parts) as amounts
        on key = field and (line = 0 or value ~ '[1-9]')
    columns:
      Funds: source
      Participant: !firm participant_id
      Settles: !date settlement_date
      Part: part
      Funds amount: !money value::numeric
      Standing: !words case line when 0 then standing end
      Line: !number line
      Is part: !number sign(line)
      Service: service
    hidden: [Line, Is part, Service]
    alarms: {Standing: [Incomplete]}
  fails:
    from: marts.fct_gsd_fails where business_date = $day
    columns:
      Whole story: !search obligation_id
      Obligation: obligation_id
      Participant: !firm participant_id
      CUSIP: cusip
      Par to receive: !number quantity
      Amount: !money amount
      Since: !date failing_since
      Service: "'GSD'"
    hidden: [Service]
    measures:
      Fails: !number count(*)

rows:
  - - {kind: tile, title: To receive, of: positions, show: [To receive]}
    - {kind: tile, title: To pay, of: positions, show: [To pay]}
    - {kind: tile, title: Net, of: positions, show: [Net]}
    - {kind: tile, title: Incomplete payments in these, of: payments, show: [Incomplete]}
  - - {kind: tile, title: GCF checks that break, of: checks, show: [GCF breaks], needs: [gcf-754]}
    - {kind: tile, title: GSD checks that break, of: checks, show: [GSD breaks], needs: [gsd-1019]}
    - {kind: tile, title: Checks that lack a figure, of: checks, show: [Lacking], needs: [any]}
    - {kind: tile, title: Failing at GSD, of: fails, show: [Fails], needs: [gsd-1019]}
  - - {kind: stack, title: Settlement ladder, of: positions, by: [Settles], show: [To receive, To pay], width: 7}
    - {kind: ranking, title: Largest CUSIPs by gross money, of: positions, by: [CUSIP], show: [Gross money], width: 5}
  - - {kind: table, title: Payments from the day on, of: payments, sort: [Settles, Money, Participant], width: 12}
  - - {kind: table, title: Why a payment may change, of: payment_reasons, sort: [Settles, Money, Participant, -Makes it, Why], width: 12}
  - - {kind: table, title: Funds that FICC reported on the day, of: funds, sort: [Is part, Funds, Participant, Line], width: 6}
    - {kind: table, title: Failing at GSD at the end of the day, of: fails, sort: [-Amount], width: 6}
  - - {kind: bars, title: "GCF positions, reported and computed", of: checks, by: [CUSIP], show: [Reported, Computed], where: "\"Service\" = 'GCF' and \"Check\" = 'Position'"}
  - - {kind: table, title: "FICC's figures beside ours, breaks first", of: checks, sort: [-Is break, Service, Check, CUSIP]}
  - - {kind: table, title: "Net positions, largest first", of: positions, sort: [-Net money]}
