models:
  - name: fct_builds
    config: {contract: {enforced: true}}
    description: >-
      One row per build of the marts. A build changes all of them in one commit, or none.
    data_tests:
      - unique_key: {arguments: {columns: [build_id]}}
    columns:
      - {name: build_id, data_type: integer, description: "Its number, in order of starting."}
      - {name: started_at, data_type: timestamp with time zone, description: When it began.}
      - name: finished_at
        data_type: timestamp with time zone
        description: When it succeeded or failed.
      - name: status
        data_type: text
        description: >-
          running, succeeded, failed or interrupted. A killed build shows as running until the next
          run.
      - {name: is_current, data_type: boolean, description: The marts are as this build left them.}
      - name: is_full
        data_type: boolean
        description: It computed every mart from all loaded files; null unless it succeeded.
      - {name: files_changed, data_type: integer, description: The files that it published anew.}
      - name: files_waiting
        data_type: integer
        description: >-
          Files that were received, replayed or withdrawn but not yet published when it ended. For
          the latest build, those that wait now.
      - {name: are_files_waiting, data_type: boolean, description: There are such files.}
      - {name: marts_changed, data_type: "text[]", description: The marts that it changed.}
      - {name: failure, data_type: text, description: Why it failed.}
