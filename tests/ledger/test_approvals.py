import pytest

from clearday.ledger import approvals, audit

MADE = "ann, who asked, made or reset the login bob."


@pytest.mark.parametrize(
    ("acts", "mark"),
    [
        ([("carl", "add_user", "bob"), ("ann", "change_role", "bob")], None),
        ([("bob", "add_user", "ann")], None),
        ([("Ann", "add_user", "BOB")], MADE),
        ([("ann", "change_password", "bob"), ("bob", "change_password", "bob")], MADE),
        ([("ann", "add_user", "carl"), ("carl", "change_password", "bob")], MADE),
        ([("carl", "add_user", "bob"), ("ann", "change_password", "carl")], None),
    ],
)
def test_an_approval_is_marked_if_the_requester_has_had_the_password(warehouse, acts, mark):
    with warehouse.connect() as connection:
        for act in acts:
            audit.record(connection, *act)

        assert approvals.mark_of(connection, "bob", "ann") == mark


def test_a_login_from_airflow_itself_may_be_of_any_admin(warehouse):
    with warehouse.connect() as connection:
        audit.record(connection, "clearday", "add_user", "bob", details={"admins": ["Ann"]})

        assert "may have made" in approvals.mark_of(connection, "bob", "ann")
        assert approvals.mark_of(connection, "bob", "carl") is None


@pytest.mark.parametrize(
    ("amounts", "waiting"),
    [
        ({"a": 4, "b": 5, "large": 10, "unknown": None}, {"large", "unknown"}),
        ({"a": 5, "b": 5, "notice": 0}, {"a", "b"}),
    ],
)
def test_small_amounts_wait_only_if_together_they_are_large(amounts, waiting):
    assert approvals.needing_a_second(amounts, 10) == waiting
    assert approvals.needing_a_second(amounts, None) == set()
