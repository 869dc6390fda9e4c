sources:
  - name: ledger
    description: What Clearday records about files, and the settings that the marts need.
    tables:
      - {name: files, description: "Every file received, as it was last published."}
      - {name: receipts, description: Every file received.}
      - {name: loads, description: Every attempt to read a file.}
      - {name: waiting_files, description: Files with a change that no build has published yet.}
      - {name: builds, description: Every build of the marts.}
      - {name: changed_files, description: Files that the build under way has changed.}
      - {name: findings, description: What the edits found.}
      - {name: adjusted_records, description: The adjustments that each load was staged with.}
      - {name: repeats, description: Loads that repeat records of an earlier file.}
      - {name: actions, description: "Withdrawals, reinstatements and replays."}
      - {name: items, description: Each unresolved item as its last event left it.}
      - {name: item_events, description: The chained log of items' events.}
      - {name: audit_log, description: The chained log of all other acts.}
      - {name: mornings, description: What the morning view has shown.}
      - {name: calendar, description: Trading and settlement days.}
      - {name: feeds, description: The feeds of the settings file.}
      - {name: tolerances, description: The tolerances of the settings file.}
      - {name: state, description: "Named values, among them the settings that the marts read."}
