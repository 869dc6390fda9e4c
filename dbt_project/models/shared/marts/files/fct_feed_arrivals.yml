models:
  - name: fct_feed_arrivals
    config: {contract: {enforced: true}}
    description: >-
      One row per feed and business day, up to today, and per other day on which it sent a file.
      For files of no configured feed, their format stands in as one.
    data_tests:
      - unique_key: {arguments: {columns: [feed, business_date]}}
    columns:
      - {name: feed, data_type: text, description: "The feed's name, or the format that stands in."}
      - {name: format, data_type: text, description: "Its format, if it has just one."}
      - {name: business_date, data_type: date, description: The day that the file is about.}
      - name: is_expected
        data_type: boolean
        description: >-
          The settings call for a file. False for a stand-in, a holiday, and days before the feed
          was configured.
      - name: deadline
        data_type: timestamp with time zone
        description: When an expected file is due, if the feed has a deadline.
      - name: arrived_at
        data_type: timestamp with time zone
        description: When the first usable file was collected.
      - name: status
        data_type: text
        description: >-
          on_time, late, refused or failed (no usable file came), missing or not_yet_due. With no
          deadline, a file is never late, and is missing once its due day is over.
      - {name: file_count, data_type: bigint, description: The day's loaded files.}
      - {name: records_read, data_type: bigint, description: Their records.}
      - {name: records_rejected, data_type: bigint, description: Their rejected records.}
      - name: file_id
        data_type: integer
        description: The id of the first usable file, else of a failed or refused one.
      - {name: file_name, data_type: text, description: That file's name.}
      - {name: records_dropped, data_type: bigint, description: Their records that were not read.}
      - name: files_refused
        data_type: bigint
        description: The day's refused files that are not mended, even if another was loaded.
      - name: status_in_words
        data_type: text
        description: As every page has it. With no deadline, a file is just "in".
      - {name: service, data_type: text, description: "The one that its format is of, if any."}
