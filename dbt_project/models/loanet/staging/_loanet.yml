models:
  - name: stg_loanet__input
    description: The accepted contracts of loaded Loanet input files, with signed rates.

  - name: stg_loanet__input_rejects
    description: Their rejected contracts, whose terms are not to be trusted.

  - name: stg_loanet__output
    description: >-
      The records of loaded Loanet output files. A rejected one of ours has the result
      `we_know_rejected` if it is a W, else `unreadable`; its terms are not to be trusted.

  - name: stg_loanet__rejects
    description: The rejected contracts of Loanet input and output, with what could be read of them.
