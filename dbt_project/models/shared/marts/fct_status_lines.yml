models:
  - name: fct_status_lines
    config: {contract: {enforced: true}}
    description: >-
      One row per line that a service gives to a day's morning, in `status`, the report and the
      desk's Today. Filter it by business_date.
    columns:
      - {name: business_date, data_type: date, description: The day of the morning view.}
      - {name: service, data_type: text, description: "The service that it is about, if one."}
      - {name: topic, data_type: text, description: "Its heading, such as fails or books."}
      - {name: line, data_type: text, description: The whole sentence.}
      - {name: needs_attention, data_type: boolean, description: Whether it tells of trouble.}
      - {name: amount, data_type: numeric, description: "Its dollars, by which a topic is ordered."}
      - {name: details, data_type: "text[]", description: Points that the pages list under it.}
      - {name: figures, data_type: jsonb, description: "What it was made from, for `status --json`."}
