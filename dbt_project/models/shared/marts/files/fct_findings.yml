models:
  - name: fct_findings
    config: {contract: {enforced: true}}
    description: >-
      One row per finding: a rule that a file or one of its records broke.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number, record_type, rule, fields, message]}}
    columns:
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file's name.}
      - {name: format, data_type: text, description: The file's format.}
      - {name: feed, data_type: text, description: The file's feed.}
      - {name: business_date, data_type: date, description: The file's business date.}
      - name: file_status
        data_type: text
        description: The file's status. Superseded and withdrawn files keep their findings.
      - name: record_number
        data_type: integer
        description: Where the record starts, from 1; null for the whole file.
      - {name: record_type, data_type: text, description: The record's layout.}
      - {name: rule, data_type: text, description: The rule's id.}
      - name: outcome
        data_type: text
        description: refuse (the file), reject, drop, normalise or warn.
      - {name: fields, data_type: "text[]", description: The fields concerned.}
      - {name: positions, data_type: "text[]", description: "Their bytes, such as 10-39."}
      - {name: found, data_type: text, description: "What was there, with accounts masked."}
      - {name: message, data_type: text, description: "What is wrong, and what was expected."}
      - {name: override_reason, data_type: text, description: Why the settings relax this rule.}
      - name: is_consequence
        data_type: boolean
        description: It says only that a record that it falls with was rejected.
