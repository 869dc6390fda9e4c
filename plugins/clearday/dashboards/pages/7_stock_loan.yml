title: Stock loan
about: Contracts on which we and the contra disagree in Loanet's compare.
formats: [loanet-output]
filters: [Contra, CUSIP, Loan break, Participant]

warnings:
  - >-
    select 'The money at stake leaves out ' || count(*) || ' of the breaks, whose amount is not known.'
    from marts.fct_loan_breaks where business_date = $day and amount_at_stake is null having count(*) > 0

datasets:
  breaks:
    from: marts.fct_loan_breaks where business_date = $day
    columns:
      Whole story: !search coalesce(our_xref, break_id)
      Date: !date business_date
      At stake: !money amount_at_stake
      Loan break: &title (select title from marts.dim_item_kinds where kind = 'loan_' || break_type)
      What differs: replace(array_to_string(differing_fields, ', '), '_', ' ')
      Days open: !number age_days
      Contra: !firm contra_id
      CUSIP: cusip
      Side: !words direction
      Our reference: our_xref
      Our quantity: !number our_quantity
      Their quantity: !number their_quantity
      Our amount: !money our_amount
      Their amount: !money their_amount
      Our rate: !number our_rebate_rate
      Their rate: !number their_rebate_rate
      Participant: !firm participant_id
      File: file_name
      Record: record_number::text
    measures:
      Breaks: !number count(*)
      New breaks: !number count(*) filter (where "Days open" = 1)
      Old breaks: !number count(*) filter (where "Days open" >= 5)
      Total at stake: !money case count(*) when 0 then 0 else sum("At stake") end
  differences:
    from: >-
      marts.fct_loan_breaks,
      unnest(differing_fields) as field,
      lateral (select
        case field
          {% for term in ['quantity', 'amount', 'rebate_rate', 'collateral_type', 'delivery_date', 'term_date',
                          'margin_percent', 'rounding_direction', 'rounding_factor', 'dividend_rate'] %}
          when '{{ term }}' then array[
            {% for side in ['our_', 'their_'] %}
            {% if term == 'amount' %} to_char({{ side }}amount, 'FM$999,999,999,999,999,990.00')
            {% elif term == 'quantity' %} to_char({{ side }}quantity, 'FM999,999,999,999,990')
            {% else %} {{ side }}{{ term }}::text
            {% endif %} {{ ',' if loop.first else '' }}
            {% endfor %}
          ]
          {% endfor %}
        end as sides
      ) as terms
      where business_date = $day
    columns:
      Contra: !firm contra_id
      Our reference: our_xref
      CUSIP: cusip
      Term: !words field
      Ours: sides[1]
      Theirs: sides[2]
      Participant: !firm participant_id
      Loan break: *title
      Days open: !number age_days
    measures:
      Mismatches: !number count(*)

rows:
  - - {kind: tile, title: Open breaks, of: breaks, show: [Breaks], needs: [loanet-output]}
    - {kind: tile, title: New on the day, of: breaks, show: [New breaks], needs: [loanet-output]}
    - {kind: tile, title: Open five days or more, of: breaks, show: [Old breaks], needs: [loanet-output]}
    - {kind: tile, title: At stake, of: breaks, show: [Total at stake], needs: [loanet-output]}
  - - {kind: ranking, title: Breaks by type, of: breaks, by: [Loan break], show: [Breaks]}
    - {kind: bars, title: Breaks by days open, of: breaks, by: [Days open], show: [Breaks]}
    - {kind: ranking, title: At stake by contra, of: breaks, by: [Contra], show: [Total at stake]}
  - - {kind: ranking, title: Terms that differ, of: differences, by: [Term], show: [Mismatches], width: 4}
    - kind: table
      title: Ours beside theirs, term by term
      of: differences
      show: [Contra, Our reference, CUSIP, Term, Ours, Theirs]
      sort: [Contra, Our reference, Term]
      width: 8
  - - {kind: table, title: "Breaks, largest first", of: breaks, sort: [-At stake]}
