formats: [nscc-03701]

edits:
  - id: DESK-001
    outcome: warn
    fields: [quantity]
    fails_if: quantity > 1000000
    message: Expected at most a million shares in one trade.
