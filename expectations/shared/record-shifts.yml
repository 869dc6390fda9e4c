title: Records that hold customers' accounts
formats: [cbrs-asset, cbrs-output, loanet-output, nscc-utc]

# Loanet's input needs none: LNIN-030 rejects a shift, and a firm may use its fillers.

edits:
  - id: RECORD-004
    outcome: reject
    fails_if: is_shifted()
    message: >-
      Expected each field in its place. Data in the fillers shows that this record's bytes have
      shifted, so that any field may hold a customer's account.
