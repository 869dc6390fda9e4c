title: Data quality
about: The day's findings, and 30 days of rejects and arrivals. Times are New York's.
filters: [Feed, Outcome, Rule]

datasets:
  arrivals:
    from: marts.fct_feed_arrivals where business_date between $day - 29 and $day
    columns:
      Date: !date business_date
      Feed: feed
      Arrival: !words status
      Arrived: !time arrived_at
      Deadline: !time deadline
      Minutes late: !number ceil(extract(epoch from arrived_at - deadline) / 60)
      Records: !number records_read
      Rejected: !number records_rejected
    measures:
      Reject rate: !percent sum("Rejected") / nullif(sum("Records"), 0)
      Minutes after the deadline: !number max("Minutes late")
    alarms: {Arrival: [Late, Missing, Refused]}
  files:
    from: marts.fct_files where business_date between $day and $until
    columns:
      File: file_name
      Feed: coalesce(feed, format)
      Status: !words status
      Received: !time received_at
      Records: !number records_read
      Accepted: !number records_accepted
      Rejected: !number records_rejected
      Dropped: !number records_dropped
      Note: coalesce(reason, 'Same as ' || duplicate_of, 'Replaced by ' || superseded_by)
    measures:
      Records read: !number coalesce(sum("Records") filter (where "Status" = 'Loaded'), 0)
      Records rejected: !number coalesce(sum("Rejected") filter (where "Status" = 'Loaded'), 0)
      Files refused: !number count(*) filter (where "Status" = 'Refused')
    alarms: {Status: [Refused]}
  findings:
    from: >-
      marts.fct_findings
      where business_date between $day and $until and file_status in ('loaded', 'refused')
    columns:
      File: file_name
      Record: !number record_number
      Rule: rule
      Outcome: !words outcome
      Fields: array_to_string(fields, ', ')
      Found: found
      Message: message
      Feed: coalesce(feed, format)
    measures:
      Findings: !number count(*)

rows:
  - - {kind: tile, title: Records read, of: files, show: [Records read]}
    - {kind: tile, title: Records rejected, of: files, show: [Records rejected]}
    - {kind: tile, title: Findings, of: findings, show: [Findings]}
    - {kind: tile, title: Files refused, of: files, show: [Files refused]}
  - - {kind: lines, title: Reject rate by feed, of: arrivals, by: [Date, Feed], show: [Reject rate], width: 8}
    - {kind: ranking, title: The day's commonest rules, of: findings, by: [Rule], show: [Findings], width: 4}
  - - {kind: lines, title: Minutes after the deadline (early is negative), of: arrivals, by: [Date, Feed], show: [Minutes after the deadline]}
  - - {kind: table, title: Arrivals and rejects, of: arrivals, sort: [-Date, Feed], width: 12}
  - - {kind: table, title: The day's findings, of: findings, sort: [Outcome, File, Record]}
  - - {kind: table, title: The day's files, of: files, sort: [File], width: 12}
