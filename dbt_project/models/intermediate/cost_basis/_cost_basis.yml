models:
  - name: int_cbrs_assets
    description: >-
      One row per accepted asset record: normalised as CBRS would, masked, with its lots' totals and
      its transfer's key.

  - name: int_cbrs_transfers
    description: One row per transfer, with all that does not depend on the latest business date.
