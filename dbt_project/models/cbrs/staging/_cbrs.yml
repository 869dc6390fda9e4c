models:
  - name: stg_cbrs__assets
    description: >-
      The asset records of loaded CBRS files, as sent. Their `origin` is input, failed_input (it
      broke an edit), or from the output echo (ours) or contra. The only model that shows whole
      account numbers; it is never stored.

  - name: stg_cbrs__lots
    description: The accepted tax lots of loaded CBRS input and output, with their decimals cut.

  - name: stg_cbrs__verdicts
    description: The assets and lots that CBRS changed or rejected, and the fields that it marked.

  - name: stg_cbrs__rejects
    description: The rejected asset records of CBRS files, with what could be read of them.
