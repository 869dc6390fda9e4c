models:
  - name: int_ficc_extra_days
    description: >-
      The days that the calendar has shut and on which a file shows FICC to settle, by the file that
      shows it.
  - name: int_ficc_cycles
    description: One row per loaded 1018, 1019 or 754, with the day on which its funds settle.
    data_tests:
      - unique_key: {arguments: {columns: [source, participant_id, settles_on]}}
  - name: int_ficc_unread_records
    description: >-
      One row per rejected or dropped record of a loaded FICC file, with what can be made out of it
      and of its trade, and the day on which a later record made it good.
  - name: int_ficc_repeated_records
    description: The copies of a trade's records that another file of that day has too.
  - name: int_ficc_overcounted_files
    description: The loaded files whose trailer counts one or two records more than they have.
