models:
  - name: stg_cbrs__assets
    description: >-
      The accepted asset records of loaded CBRS files, as sent. The only model that shows whole
      account numbers; it is never stored.

  - name: stg_cbrs__lots
    description: The accepted tax lots of loaded CBRS files, with their decimals cut.

  - name: stg_cbrs__rejects
    description: The rejected asset records of CBRS files, with what could be read of them.
