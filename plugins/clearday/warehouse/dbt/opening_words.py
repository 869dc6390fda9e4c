"""Has sqlparse read no more of a query than its opening words.

dbt parses a whole query to find the `with` after which its ephemeral models go, and that was half
of a night's time in dbt. This is sqlparse's own way to set a dialect: see "Extending sqlparse".
"""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def reading_only_opening_words() -> Iterator[None]:
    from sqlparse import tokens
    from sqlparse.lexer import Lexer

    lexer = Lexer.get_default_instance()
    lexer.set_SQL_REGEX(
        [
            (r"\s+", tokens.Whitespace),
            (r"--.*", tokens.Comment.Single),
            (r"/\*[\s\S]*?\*/", tokens.Comment.Multiline),
            (r"(with|recursive)\b", tokens.Keyword),
            (r"[\s\S]+", tokens.Other),
        ]
    )
    try:
        yield
    finally:
        lexer.default_initialization()
