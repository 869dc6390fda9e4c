"""CSV files and workbooks as people save them. Nothing is cut or guessed."""
