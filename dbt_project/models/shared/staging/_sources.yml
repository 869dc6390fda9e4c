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

  # One row each. As sources of their own, a change rebuilds only the tables that read it.
  - name: tolerances
    schema: ledger
    description: The tolerances of the settings file.
    tables:
      - {name: book_amount, identifier: tolerances}
      - {name: gcf_reconciliation, identifier: tolerances}
      - {name: gsd_reconciliation, identifier: tolerances}
      - {name: repo_interest, identifier: tolerances}

  - name: settings
    schema: ledger
    description: The other settings that the marts read.
    tables:
      - {name: feeds, identifier: state}
      - {name: gcf_long_side, identifier: state}
      - {name: items_from, identifier: state}
      - {name: nscc_corrections, identifier: state}
      - {name: rules, identifier: state}
