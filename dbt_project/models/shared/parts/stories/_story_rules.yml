unit_tests:
  - name: terms_differ_by_value_unless_their_service_names_them
    model: item_sides
    overrides:
      macros:
        union_of_services: |
          select action_item_id, '' as our_title, '' as their_title, ours::json, theirs::json,
              differing_terms::text[], null as first_item_id
          from (
              values ('other scale', '{"a": 1.50, "b": null}', '{"a": 1.5}', null),
                  ('a cent', '{"a": 1.50}', '{"a": 1.51}', null),
                  ('only theirs', '{"a": 1}', '{"a": 1, "b": "x"}', null),
                  ('tolerated', '{"a": 1.50}', '{"a": 1.51}', '{}')
          ) as sides (action_item_id, ours, theirs, differing_terms)
    given: []
    expect:
      format: sql
      rows: |
        select action_item_id, differing_terms::text[]
        from (
            values ('other scale', '{}'), ('a cent', '{a}'), ('only theirs', '{b}'), ('tolerated', '{}')
        ) as sides (action_item_id, differing_terms)
