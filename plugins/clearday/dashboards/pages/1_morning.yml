title: Morning
about: Which feeds came in, what we pay and receive, and what needs action. Times are New York's.
filters: [Service, Contra, CUSIP, Participant]

snippets:
  last_day: (select next_settlement_date from marts.dim_dates where calendar_date = $day)

datasets:
  feeds:
    from: marts.fct_feed_arrivals where business_date = $day
    columns:
      Feed: feed
      Arrival: !words status_in_words
      Arrived: !time arrived_at
      Deadline: !time deadline
      Records: !number records_read
      Rejected: !number records_rejected
      Dropped: !number records_dropped
      Service: service
      Code: status
    hidden: [Service, Code]
    measures:
      Feeds in: !number count("Arrived")
      Feeds in trouble: !number count(*) filter (where "Code" not in ('on_time', 'not_yet_due'))
    alarms: {Arrival: [Late, Missing, Failed, efused]}
  payments:
    # Funds that are reported for one of the days and not another get a row that says so.
    from: >-
      (
        with known as (
          select * from marts.fct_payments where settlement_date between $day and $last_day
        )
        select *
        from (select distinct source, service, participant_id from known) as sources
        cross join (
          select calendar_date as settlement_date from marts.dim_dates
          where calendar_date between $day and $last_day and is_settlement_day
          union
          select settlement_date from known
        ) as days
        left join known using (source, service, participant_id, settlement_date)
        where standing is not null or strpos(source, 'funds') > 0
      ) as payments
    columns:
      Settles: !date settlement_date
      Money: source
      Participant: !firm participant_id
      We: >-
        case
          when standing is null then 'Not reported' when amount is null then 'Not known'
          when amount < 0 then 'Pay' when amount > 0 then 'Receive'
        end
      Amount: !money abs(amount)
      Standing: !words standing
      Unconfirmed to pay: !money nullif(unconfirmed_to_pay, 0)
      Unconfirmed to receive: !money nullif(unconfirmed_to_receive, 0)
      Unpriced trades: !number nullif(unpriced_count, 0)
      Service: service
    hidden: [Service]
    measures:
      Incomplete: !number count(*) filter (where "Standing" = 'Incomplete')
    alarms: {Standing: [Incomplete]}

rows:
  - - {kind: tile, title: Feeds in, of: feeds, show: [Feeds in]}
    - {kind: tile, title: Late or not in, of: feeds, show: [Feeds in trouble]}
    - {kind: tile, title: Files refused, of: refused_files, show: [Files]}
    - {kind: tile, title: Incomplete payments, of: payments, show: [Incomplete]}
  - - {kind: tile, title: Open action items, of: items, show: [Items]}
    - {kind: tile, title: At stake in open items, of: items, show: [Total at stake]}
    - {kind: tile, title: Snoozed, of: snoozed_items, show: [Total at stake]}
    - {kind: tile, title: Amounts not known, of: items, show: [Amounts not known]}
  - - {kind: table, title: What we pay and receive, of: payments, sort: [Settles, Money, Participant], width: 12, height: 56}
  - - {kind: table, title: Why a payment may change, of: payment_reasons, sort: [Settles, Money, Participant, -Makes it, Why], width: 12}
  - - {kind: table, title: Feeds, of: feeds, sort: [Feed], width: 7, height: 62}
    - {kind: ranking, title: Where the money is at stake, of: items, by: [Item], show: [Total at stake], width: 5, height: 62}
  - - {kind: table, title: Refused and not yet mended, of: refused_files, sort: [-Received, Refused file], width: 12, height: 32}
  - - {kind: table, title: "Open action items, most urgent first", of: items, sort: [-Priority, Opened, Reference, Open]}
