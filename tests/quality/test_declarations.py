import pytest
from pydantic import ValidationError

from clearday.layouts import Field, formats
from clearday.quality.edits.declarations import Edit, subjects
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.edits.wording import message
from clearday.quality.sql.predicates import predicates_of


def test_every_field_that_an_edit_names_exists():
    """An edit skips the layouts that lack its fields, so a misspelt name would go unnoticed."""
    for edit in Rulebook.built_in().edits:
        editions = [edition for each in formats().values() for edition in each.editions]
        layouts = [x for each in editions for x in each.staged_layouts if edit.covers(x)]
        known = {name for layout in layouts for name in layout.fields}
        names = [name for name in (*edit.each, *edit.but, *edit.fields) if name.isidentifier()]
        assert layouts, edit.id
        assert set(names) <= known, edit.id


def test_every_field_that_can_be_undecodable_has_an_edit():
    """Otherwise a bad value would become null with no finding."""
    for format_ in formats().values():
        for layout in format_.details.values():
            faults = [
                fault
                for predicate in predicates_of(layout, subjects())
                for fault in predicate.faults
            ]
            for field in layout.fields.values():
                if field.column_type not in ("text", None) or field.kind == "filler":
                    tests = [f.condition for f in faults if field in f.fields]
                    signs = f"'{field.name}' = any(undecodable)", f"{field.name} is null and rtrim"
                    assert any(s in test for s in signs for test in tests), (layout.name, field)


@pytest.mark.parametrize(
    ("stated", "problem"),
    [
        ({"required": True}, "need `each`"),
        ({"fails_if": "price = 0"}, "needs a message"),
        ({"message": "Expected a price."}, "tests nothing"),
        ({"each": ["price"], "requried": True}, "requried"),
    ],
)
def test_an_incomplete_declaration_is_an_error(stated, problem):
    with pytest.raises(ValidationError, match=problem):
        Edit(id="X-1", outcome="reject", **stated)


@pytest.mark.parametrize(
    ("kind", "expected"), [("text", "a value in the field"), ("int", "the field to be 9 digits")]
)
def test_a_short_edit_asks_for_digits_only_in_a_number(kind, expected):
    edit = Edit(id="X-1", outcome="reject", each=["*"], required=True, readable=True)
    assert message(edit, Field("cusip", 1, 9, kind)) == f"Expected {expected}."
