models:
  - name: books__kinds
    description: The kinds of item about the firm's books.

  - name: books__items
    description: The breaks of each feed's latest book, and the clearing files that it awaits.

  - name: books__rejects
    description: The rows that cannot be read. Those of a feed's latest book are items.
