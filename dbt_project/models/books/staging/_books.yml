models:
  - name: stg_book__rows
    description: >-
      The rows of the books that count, with their signs apart. A rejected one has what could be read.
  - name: stg_book__rejects
    description: The rejected rows of every load.
