formats: [fees]

edits:
  - {id: FEE-001, outcome: reject, each: [cusip, amount], required: true, readable: true}
  - id: FEE-002
    outcome: warn
    fields: [amount]
    fails_if: amount > 100000
    message: Expected a fee of at most 100,000.00.
