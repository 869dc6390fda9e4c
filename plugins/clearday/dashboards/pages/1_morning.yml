title: Morning
about: Which feeds came in, what is owed, and what needs action now. Times are New York's.
filters: [Service, Contra, CUSIP, Participant]

datasets:
  feeds:
    # With no date chosen, later days that have brought nothing show too.
    from: >-
      marts.fct_feed_arrivals
      where business_date between $day and $until
      and (business_date = $day or status <> 'not_yet_due')
    columns:
      Feed: feed
      Date: !date business_date
      Arrival: !words status
      Arrived: !time arrived_at
      Deadline: !time deadline
      Records: !number records_read
      Rejected: !number records_rejected
    measures:
      Feeds in: !number count("Arrived")
      Feeds in trouble: !number count(*) filter (where "Arrival" in ('Late', 'Missing', 'Refused'))
    alarms: {Arrival: [Late, Missing, Refused]}
  funds:
    # The 754 comes in the evening, after the day's other files.
    from: >-
      marts.fct_funds_settlement
      where business_date = (
        select max(business_date) from marts.fct_files
        where format = 'gcf-754' and status = 'loaded' and business_date <= $day
      )
    columns:
      Participant: participant_id
      Obligation: !money total_funds_obligation
    measures:
      Total obligation: !money sum("Obligation")
  items:
    from: marts.fct_action_items where state <> 'snoozed'
    columns:
      At stake: !money amount_at_stake
      Service: service
      Item: !words replace(kind, 'gcf', 'GCF')
      Reference: reference
      Contra: contra_id
      CUSIP: cusip
      Days open: !number age_days
      Due: !date deadline
      Overdue: case when is_overdue then 'Overdue' end
      Owner: owner
      What to do: what_to_do
      Participant: participant_id
      File: file_name
      Record: record_number::text
    measures:
      Items: !number count(*)
      Total at stake: !money coalesce(sum("At stake"), 0)
    alarms: {Overdue: [Overdue]}

rows:
  - - {kind: tile, title: Feeds in, of: feeds, show: [Feeds in], width: 2}
    - {kind: tile, title: Late or not in, of: feeds, show: [Feeds in trouble], width: 2}
    - {kind: tile, title: "GCF funds obligation (credit +)", of: funds, show: [Total obligation], width: 3}
    - {kind: tile, title: Open action items, of: items, show: [Items], width: 2}
    - {kind: tile, title: At stake in open items, of: items, show: [Total at stake], width: 3}
  - - {kind: table, title: Feeds, of: feeds, sort: [-Date, Feed], width: 7}
    - {kind: ranking, title: Where the money is at stake, of: items, by: [Item], show: [Total at stake], width: 5}
  - - {kind: table, title: "Open action items, largest first", of: items, sort: [-At stake]}
