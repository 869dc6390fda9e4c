title: Morning
about: Which feeds came in, what we pay and receive, and what needs action. Times are New York's.
filters: [Service, Contra, CUSIP, Participant]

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
    # Funds that are reported for one of the two days and not the other get a row that says so.
    from: >-
      (
        with days as (
          select calendar_date as day from marts.dim_dates
          where calendar_date = $day and is_settlement_day
          union all
          select next_settlement_date from marts.dim_dates where calendar_date = $day
        ),
        known as (
          select * from marts.fct_payments where settlement_date = any(array(select day from days))
        )
        select source, service, participant_id, day, amount, unpriced_count, settlement_date
        from (select distinct source, service, participant_id from known) as sources
        cross join days
        left join lateral (
          select amount, unpriced_count, settlement_date from known
          where known.source = sources.source and known.participant_id = sources.participant_id
            and settlement_date = day
        ) as payments on true
        where settlement_date is not null or strpos(source, 'funds') > 0
      ) as payments
    columns:
      Settles: !date day
      Money: source
      Participant: !firm participant_id
      We: >-
        case
          when settlement_date is null then 'Not reported' when amount is null then 'Not known'
          when amount < 0 then 'Pay' when amount > 0 then 'Receive'
        end
      Amount: !money abs(amount)
      Unpriced trades: !number nullif(unpriced_count, 0)
      Service: service
    hidden: [Service]

rows:
  - - {kind: tile, title: Feeds in, of: feeds, show: [Feeds in], width: 2}
    - {kind: tile, title: Late or not in, of: feeds, show: [Feeds in trouble], width: 2}
    - {kind: tile, title: Files refused, of: refused_files, show: [Files], width: 2}
    - {kind: tile, title: Open action items, of: items, show: [Items], width: 3}
    - {kind: tile, title: At stake in open items, of: items, show: [Total at stake], width: 3}
  - - {kind: table, title: What we pay and receive, of: payments, sort: [Settles, Money, Participant], width: 6, height: 62}
    - {kind: table, title: Feeds, of: feeds, sort: [Feed], width: 6, height: 62}
  - - {kind: table, title: Refused and not yet mended, of: refused_files, sort: [-Received, Refused file], width: 7}
    - {kind: ranking, title: Where the money is at stake, of: items, by: [Item], show: [Total at stake], width: 5}
  - - {kind: table, title: "Open action items, most urgent first", of: items, sort: [-Priority, Opened, Reference, Open]}
