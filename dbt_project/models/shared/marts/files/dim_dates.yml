models:
  - name: dim_dates
    config: {contract: {enforced: true}}
    description: >-
      One row per day, from 2005 to the end of the tenth year ahead, as the services have it in common.
    data_tests:
      - unique_key: {arguments: {columns: [calendar_date]}}
    columns:
      - {name: calendar_date, data_type: date, description: The day.}
      - name: is_settlement_day
        data_type: boolean
        description: >-
          The Federal Reserve is open and the NYSE has no scheduled holiday, or the settings say
          that it settles.
      - name: is_trading_day
        data_type: boolean
        description: The NYSE is open, or the settings say that it trades.
      - {name: holiday_name, data_type: text, description: The NYSE's or Federal Reserve's holiday.}
      - {name: day_name, data_type: text, description: Monday to Sunday.}
      - name: previous_settlement_date
        data_type: date
        description: The last settlement day before it.
      - name: next_settlement_date
        data_type: date
        description: The first settlement day after it.
