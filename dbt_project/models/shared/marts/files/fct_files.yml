models:
  - name: fct_files
    config: {contract: {enforced: true}}
    description: One row per file received, once a build has published what became of it.
    data_tests:
      - unique_key: {arguments: {columns: [file_id]}}
    columns:
      - {name: file_id, data_type: integer, description: "Its number, in order of arrival."}
      - {name: file_name, data_type: text, description: "Its name, without the folder."}
      - {name: format, data_type: text, description: Its format; null if not recognised.}
      - {name: feed, data_type: text, description: The configured feed that it belongs to.}
      - name: business_date
        data_type: date
        description: From its header, else its name, else the run's date.
      - name: status
        data_type: text
        description: >-
          loaded, duplicate, superseded, withdrawn, refused, failed (a step could not finish it) or
          unpacked (it held several files). Only loaded files reach the business marts.
      - {name: participant_id, data_type: text, description: The participant in its header.}
      - {name: zone, data_type: text, description: The compare zone in a Loanet header.}
      - {name: created_at, data_type: timestamp, description: The time in a FICC header.}
      - name: received_at
        data_type: timestamp with time zone
        description: When Clearday collected it.
      - {name: source, data_type: text, description: Where it was collected from.}
      - {name: size_bytes, data_type: bigint, description: Its size as received.}
      - {name: sha256, data_type: text, description: "Its hash, and its name in the archive."}
      - name: records_read
        data_type: integer
        description: >-
          Its detail records: accepted + rejected + dropped.
      - {name: records_accepted, data_type: integer, description: "Records that count: not rejected, dropped or voided."}
      - {name: records_rejected, data_type: integer, description: Records that an edit rejected.}
      - {name: records_dropped, data_type: integer, description: Records of a type with no layout.}
      - {name: duplicate_of, data_type: text, description: The file that has the same records.}
      - {name: superseded_by, data_type: text, description: The later snapshot or longer file that replaced it.}
      - name: reason
        data_type: text
        description: Why it was refused or withdrawn, or why its last load failed.
      - {name: edition, data_type: text, description: The edition of its format.}
      - name: container_id
        data_type: integer
        description: The file that it came in, if it is a member of an archive or a joined part.
      - {name: container_name, data_type: text, description: That file's name.}
      - {name: place, data_type: text, description: Where in that file it was.}
      - name: is_mended
        data_type: boolean
        description: It was refused, and a good file of its name and date has come since.
      - {name: service, data_type: text, description: "The one that its format is of, if any."}
      - {name: records_voided, data_type: integer, description: Records that a person has voided.}
      - {name: is_open_refusal, data_type: boolean, description: "It was refused, and is not mended."}
      - {name: received_on, data_type: date, description: "The day on which it came, in New York."}
