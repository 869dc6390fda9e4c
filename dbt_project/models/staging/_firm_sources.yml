sources:
  - name: firm
    schema: intermediate
    description: What a firm's own models hand to Clearday's.
    tables:
      - {name: action_items, identifier: firm_action_items, description: Their open items.}
