title: Book breaks
about: Trades on which our own book and the clearing house disagree.
formats: [book-trades]
filters: [Service, Contra, CUSIP, Book break, Participant]

warnings:
  - >-
    select 'The money at stake leaves out ' || count(*) || ' of the breaks, whose amount is not known.'
    from marts.fct_book_breaks where business_date = $day and amount_at_stake is null having count(*) > 0
  - >-
    select 'Not compared, as the clearing house''s file has not come: '
      || string_agg(distinct service, ', ') || '.'
    from marts.fct_book_match_rates where business_date = $day and is_awaiting_file

datasets:
  match_rates:
    from: marts.fct_book_match_rates where business_date = $day
    columns:
      Book: coalesce(feed, file_name)
      Service: service
      Our rows: !number our_row_count
      Their trades: !number their_trade_count
      Matched: !percent match_percent / 100
      Breaks: !number break_count
      Compared: case when is_awaiting_file then 'Awaits its file' else 'Yes' end
    alarms: {Compared: [Awaits]}
  breaks:
    from: marts.fct_book_breaks where business_date = $day
    columns:
      Find: !trade service || ' ' || coalesce(reference, their_reference)
      Date: !date business_date
      At stake: !money amount_at_stake
      Service: service
      Book break: &title >-
        (select title from marts.dim_item_kinds where kind = case break_type
          when 'mismatch' then 'book_mismatch' when 'house_only' then 'book_missing' else break_type
        end)
      What differs: replace(replace(array_to_string(differing_fields, ', '), '_id', ''), '_', ' ')
      Days open: !number age_days
      Reference: reference
      Contra: &contra !firm coalesce(their_contra_id, our_contra_id)
      CUSIP: &cusip coalesce(their_cusip, our_cusip)
      Our quantity: !number our_quantity
      Their quantity: !number their_quantity
      Our amount: !money our_amount
      Their amount: !money their_amount
      Probably: probable_reference
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
    measures:
      Total breaks: !number count(*)
      New breaks: !number count(*) filter (where "Days open" = 1)
      Total at stake: !money case count(*) when 0 then 0 else sum("At stake") end
  differences:
    from: >-
      marts.fct_book_breaks,
      unnest(differing_fields) as field,
      lateral (select
        {% for side in ['our', 'their'] %}
        case field
          {% for term in ['side', 'cusip', 'contra_id', 'trade_date', 'settlement_date', 'start_date'] %}
          when '{{ term }}' then {{ side }}_{{ term }}::text
          {% endfor %}
          {% for term in ['amount', 'start_amount'] %}
          when '{{ term }}' then to_char({{ side }}_{{ term }}, 'FM$999,999,999,999,999,990.00')
          {% endfor %}
          when 'quantity'
            then rtrim(to_char({{ side }}_quantity, 'FM999,999,999,999,990.999999'), '.')
        end as {{ side }}s {{ ',' if loop.first else '' }}
        {% endfor %}
      ) as terms
      where business_date = $day
    columns:
      Service: service
      Reference: reference
      Term: !words replace(replace(field, '_id', ''), 'cusip', 'CUSIP')
      Ours: ours
      Theirs: theirs
      Contra: *contra
      CUSIP: *cusip
      Book break: *title
      Days open: !number age_days
      Participant: !firm participant_id
    hidden: [Contra, CUSIP, Book break, Days open, Participant]

rows:
  - - {kind: tile, title: Breaks, of: breaks, show: [Total breaks], needs: [book-trades]}
    - {kind: tile, title: New on the day, of: breaks, show: [New breaks], needs: [book-trades]}
    - {kind: tile, title: At stake, of: breaks, show: [Total at stake], needs: [book-trades]}
  - - {kind: table, title: How much matched, of: match_rates, sort: [Book, Service], width: 6, height: 32}
    - {kind: table, title: "Ours beside theirs, term by term", of: differences, sort: [Service, Reference, Term], width: 6, height: 32}
  - - {kind: ranking, title: Breaks by type, of: breaks, by: [Book break], show: [Total breaks]}
    - {kind: bars, title: Breaks by days open, of: breaks, by: [Days open], show: [Total breaks]}
    - {kind: ranking, title: At stake by contra, of: breaks, by: [Contra], show: [Total at stake]}
  - - {kind: table, title: "Breaks, largest first", of: breaks, sort: [-At stake]}
