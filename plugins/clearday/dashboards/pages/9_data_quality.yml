title: Data quality
about: The day's findings, and 30 days of rejects and arrivals. Times are New York's.
filters: [Feed, Outcome, Rule]

datasets:
  arrivals:
    from: marts.fct_feed_arrivals where business_date between $day - 29 and $day
    columns:
      Date: !date business_date
      Feed: feed
      Arrival: !words status_in_words
      Arrived: !time arrived_at
      Deadline: !time deadline
      Minutes late: !number ceil(extract(epoch from arrived_at - deadline) / 60)
      Records: !number records_read
      Rejected: !number records_rejected
      Dropped: !number records_dropped
      Reject rate: &rate !percent >-
        (records_rejected + records_dropped)::numeric / nullif(records_read, 0)
    measures:
      Rejected or dropped: !percent sum("Rejected" + "Dropped") / nullif(sum("Records"), 0)
      Minutes after the deadline: !number max("Minutes late")
    alarms: {Arrival: [Late, Missing, Failed, efused]}
  files:
    from: marts.fct_files where business_date between $day and $until
    columns:
      Open: !file file_id
      File: file_name
      Feed: coalesce(feed, format)
      Status: !words case when is_mended then 'mended' else status end
      Received: !time received_at
      Records: !number records_read
      Accepted: !number records_accepted
      Rejected: !number records_rejected
      Dropped: !number records_dropped
      Reject rate: *rate
      Note: coalesce(reason, 'Same as ' || duplicate_of, 'Replaced by ' || superseded_by)
    measures:
      Records read: !number coalesce(sum("Records") filter (where "Status" = 'Loaded'), 0)
      Records rejected: !number coalesce(sum("Rejected") filter (where "Status" = 'Loaded'), 0)
      Records dropped: !number coalesce(sum("Dropped") filter (where "Status" = 'Loaded'), 0)
    alarms: {Status: [Refused, Failed]}
  findings:
    from: >-
      marts.fct_findings
      where business_date between $day and $until and (
        file_status = 'loaded'
        or file_id in (select file_id from marts.fct_files where is_open_refusal)
      )
    columns:
      File: file_name
      Record: !number record_number
      Rule: rule
      Outcome: !words outcome
      Message: message
      Fields: replace(array_to_string(fields, ', '), '_', ' ')
      Found: found
      Feed: coalesce(feed, format)
      Is consequence: !number is_consequence::int
    hidden: [Is consequence]
    measures:
      Findings: !number count(*)

rows:
  - - {kind: tile, title: Records read, of: files, show: [Records read], needs: [any], width: 3}
    - {kind: tile, title: Records rejected, of: files, show: [Records rejected], needs: [any], width: 3}
    - {kind: tile, title: Records dropped, of: files, show: [Records dropped], needs: [any], width: 2}
    - {kind: tile, title: Findings, of: findings, show: [Findings], needs: [any], width: 2}
    - {kind: tile, title: Files refused, of: refused_files, show: [Files], width: 2}
  - - {kind: lines, title: Reject rate by feed, of: arrivals, by: [Date, Feed], show: [Rejected or dropped], width: 8}
    - {kind: ranking, title: The day's commonest rules, of: findings, by: [Rule], show: [Findings], where: '"Is consequence" = 0', width: 4}
  - - {kind: lines, title: Minutes after the deadline (early is negative), of: arrivals, by: [Date, Feed], show: [Minutes after the deadline]}
  - - {kind: table, title: Arrivals and rejects, of: arrivals, sort: [-Date, Feed], width: 12}
  - - {kind: table, title: The day's findings, of: findings, sort: [Is consequence, Outcome, File, Record]}
  - - {kind: table, title: "The day's files, highest reject rate first", of: files, sort: [-Reject rate, File], width: 12}
  - - {kind: table, title: Refused and not yet mended, of: refused_files, sort: [-Received, Refused file], width: 12, height: 32}
