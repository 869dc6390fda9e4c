models:
  - name: stg_loanet__input
    description: The accepted contracts of loaded Loanet input files, with signed rates.

  - name: stg_loanet__output
    description: >-
      The records of loaded Loanet output files. A rejected one of ours has the result `unreadable`, and
      serves only to show that its contract came back.
