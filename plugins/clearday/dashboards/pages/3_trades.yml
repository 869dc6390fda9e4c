title: Trades
about: GSD and GCF trades. For one trade's events, click it. The Trade filter takes any service's reference, in any letter case.
formats: [gsd-137, gsd-1017, gsd-1019, gcf-752, gcf-754]
filters: [Trade, Contra, CUSIP, Service, Participant]

snippets:
  typed: filter_values('Trade') | select | list
  # "GSD 123" is 123 at GSD alone. The offsets keep each a look-up by index.
  wanted: |-
    select only_at, spelling
    from unnest($Trade) as chosen_text, btrim(chosen_text) as typed,
    lateral (values
      (null, typed),
      (upper(split_part(typed, ' ', 1)), substr(typed, nullif(strpos(typed, ' '), 0) + 1))
    ) as readings (only_at, reading),
    lateral (
      select reading union select upper(reading) union (
        select reference from marts.fct_references
        where upper(reference collate "C") = upper(reading collate "C")
          and upper(reference collate "C") <> reference
        offset 0
      )
    ) as spellings (spelling)
    where reading is not null
  chosen: |-
    {% if $typed %}
    select distinct trades.* from ($wanted) as wanted, lateral (
      select service, transaction_id, trade_id, xref from marts.fct_trades
      where known_references && array[spelling] offset 0
    ) as trades
    where coalesce(only_at, service) = service
    {% else %}
    select service, transaction_id, trade_id, xref from marts.fct_trade_events
    where business_date = $day order by event_number desc, transaction_id, service limit 1
    {% endif %}
  of_chosen_rejects: |-
    {% if $typed %} and (
      (service, xref) in (select coalesce(only_at, service), spelling from ($wanted) as wanted)
      or (service, xref) in (select service, xref from ($chosen) as chosen)
      or (service, transaction_id) in (select service, transaction_id from ($chosen) as chosen)
    ) {% endif %}

datasets:
  trades:
    # The limit makes each a look-up by index, where a join may read every trade in history.
    from: >-
      (
        select distinct transaction_id, trade_id from marts.fct_trade_events
        where business_date = $day
        {% if $typed %} and trade_id in (select trade_id from ($chosen) as chosen) {% endif %}
      ) as active (id, key),
      lateral (
        select * from marts.fct_trades where transaction_id = id and trade_id = key limit 1
      ) as trades
    columns:
      Trade: service || ' ' || transaction_id
      Reference: xref
      Status: !words status
      Side: transaction_type
      CUSIP: cusip
      Contra: !firm contra_id
      Quantity: !number quantity
      Price or rate: !number price_or_rate
      Amount: !money amount
      Settles: !date settlement_date
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
      Service: service
    hidden: [Service]
    measures:
      Trades: !number count(*)
  uncompared:
    from: >-
      marts.fct_action_items
      where kind in ('trade_uncompared', 'trade_advisory') and state <> 'snoozed'
      and opened_on <= $until
      {% if $typed %}
      and (service, reference) in (select service, transaction_id from ($chosen) as chosen)
      {% endif %}
    columns:
      Open: !item action_item_id
      Trade: service || ' ' || reference
      Item: title
      Contra: !firm contra_id
      CUSIP: cusip
      Amount: !money amount_at_stake
      Days open: !number age_days
      Due: !date deadline
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
      Service: service
    hidden: [Service]
    measures:
      Trades: !number count(*)
      Total amount: !money case count(*) when 0 then 0 else sum("Amount") end
  rejects:
    from: marts.fct_trade_rejects where business_date = $day $of_chosen_rejects
    columns:
      Service: service
      Rejected: !words rejected_command
      Reference: xref
      Fields in error: replace(array_to_string(error_fields, ', '), '_', ' ')
      Sent again: case when is_resubmitted then 'Yes' else 'No' end
      CUSIP: cusip
      Contra: !firm contra_id
      Amount: !money amount
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
    measures:
      Rejects: !number count(*)
  rejected_fields:
    from: >-
      marts.fct_trade_rejects, unnest(error_fields) as field
      where business_date = $day $of_chosen_rejects
    columns:
      Field: !words replace(field, 'cusip', 'CUSIP')
      Service: service
      Participant: !firm participant_id
      Contra: !firm contra_id
      CUSIP: cusip
    measures:
      Rejects: !number count(*)
  found:
    from: >-
      (
        select service, 'trade' as record_kind, transaction_id as reference, status,
          last_event_date as business_date, participant_id, contra_id, cusip, amount, file_name,
          record_number
        from marts.fct_trades
        where (transaction_id, trade_id) in (select transaction_id, trade_id from ($chosen) as chosen)
        union
        select others.* from ($wanted) as wanted, lateral (
          select service, record_kind, reference, status, business_date, participant_id, contra_id,
            cusip, amount, file_name, record_number
          from marts.fct_references where reference = spelling and record_kind <> 'trade_event'
          offset 0
        ) as others
        where coalesce(only_at, upper(service)) = upper(service)
      ) as found
    columns:
      Whole story: !search reference
      Service: service
      What: !words record_kind
      Known as: reference
      Stands: !words status
      Date: !date business_date
      Contra: !firm contra_id
      CUSIP: cusip
      Its amount: !money amount
      Participant: !firm participant_id
      In file: file_name
      At record: record_number::text
  events:
    from: >-
      marts.fct_trade_events
      where (transaction_id, trade_id) in (select transaction_id, trade_id from ($chosen) as chosen)
    columns:
      Trade: service || ' ' || transaction_id
      Step: !number event_number
      When: !time event_at
      Event: !words event
      Status after: !words status_after
      Changed: replace(array_to_string(changed_fields, ', '), '_', ' ')
      Our reference: xref
      Trade amount: !money amount
      Contra: !firm contra_id
      CUSIP: cusip
      Participant: !firm participant_id
      In file: file_name
      At record: record_number::text
      Service: service
      Key: trade_id
    hidden: [Service, Key]

rows:
  - - {kind: tile, title: Trades with an event on the day, of: trades, show: [Trades], needs: &comparison [gsd-137 or gsd-1017 or gcf-752]}
    - {kind: tile, title: Uncompared and on the list, of: uncompared, show: [Trades]}
    - {kind: tile, title: At stake in those, of: uncompared, show: [Total amount]}
    - {kind: tile, title: Rejected by FICC on the day, of: rejects, show: [Rejects], needs: *comparison}
  - - {kind: table, title: "What has the reference, on any day (the day's busiest trade, until you choose)", of: found, sort: [-Date, Service], width: 12, height: 24}
  - - {kind: table, title: One trade's events, of: events, sort: [Trade, Key, Step], width: 12, height: 34}
  - - {kind: ranking, title: The day's trades by present status, of: trades, by: [Status], show: [Trades]}
    - {kind: bars, title: Uncompared by days open, of: uncompared, by: [Days open], show: [Trades]}
    - {kind: ranking, title: Uncompared money by contra, of: uncompared, by: [Contra], show: [Total amount]}
  - - {kind: table, title: "Uncompared, largest first, but for items that are snoozed or closed", of: uncompared, sort: [-Amount]}
  - - {kind: table, title: "The day's trades, largest first", of: trades, sort: [-Amount]}
  - - {kind: ranking, title: Rejects by field, of: rejected_fields, by: [Field], show: [Rejects], width: 3}
    - {kind: table, title: The day's rejects, of: rejects, sort: [Sent again, -Amount], width: 9}
