models:
  - name: cbrs__status_lines
    description: A line for each day, about our records that CBRS did not take.
  - name: cbrs__alerts
    description: The transfers whose cost basis is due within `cost_basis_days`.
