title: Items
about: Who has what, how old it is, and how long items took to close in the last 30 days. Snoozed items are in one figure alone.
filters: [Owner, Item, Service, Contra, CUSIP, Participant]

datasets:
  closed_items:
    from: >-
      marts.fct_item_closings
      where closed_at >= (least($until, current_date) - 29)::timestamp at time zone 'America/New_York'
      and closed_at < ($until + interval '1 day') at time zone 'America/New_York'
    columns:
      Open: !item action_item_id
      Closed on: !date closed_at at time zone 'America/New_York'
      Hours open: !number hours_to_close
      Closed by: >-
        case event when 'resolved' then 'The data' when 'aged_out' then 'Its age' else acted_by end
      Amount: !money amount_at_stake
      Service: service
      Item: title
      Reference: subject
      Contra: !firm contra_id
      CUSIP: cusip
      Owner: coalesce(owner, 'Nobody')
      Participant: !firm participant_id
      Note: note
      Approved by: approved_by || coalesce('. ' || approval_mark, '')
    measures:
      Closed: !number count(*)
      Median hours: !number percentile_disc(0.5) within group (order by "Hours open")

rows:
  - - {kind: tile, title: Open, of: items, show: [Items], width: 2}
    - {kind: tile, title: At stake, of: items, show: [Total at stake], width: 2}
    - {kind: tile, title: Snoozed, of: snoozed_items, show: [Total at stake], width: 2}
    - {kind: tile, title: Amounts not known, of: items, show: [Amounts not known], width: 2}
    - {kind: tile, title: Overdue, of: items, show: [Overdue items], width: 2}
    - {kind: tile, title: To approve, of: items, show: [To approve], width: 2}
  - - {kind: ranking, title: Open by owner, of: items, by: [Owner], show: [Items]}
    - {kind: bars, title: Open by age in days, of: items, by: [Days open], show: [Items]}
    - {kind: ranking, title: Open by kind, of: items, by: [Item], show: [Items]}
  - - {kind: table, title: "Open, most urgent first", of: items, sort: [-Priority, Opened, Reference, Open]}
  - - {kind: tile, title: Closed in 30 days, of: closed_items, show: [Closed]}
    - {kind: tile, title: Median hours to close, of: closed_items, show: [Median hours]}
  - - {kind: bars, title: Closed each day, of: closed_items, by: [Closed on], show: [Closed]}
    - {kind: ranking, title: Median hours to close by owner, of: closed_items, by: [Owner], show: [Median hours]}
    - {kind: ranking, title: Median hours to close by kind, of: closed_items, by: [Item], show: [Median hours]}
  - - {kind: table, title: "Closed, latest first", of: closed_items, sort: [-Closed on, -Amount]}
