select
    'book_breaks' as listing,
    'fct_book_breaks' as mart
