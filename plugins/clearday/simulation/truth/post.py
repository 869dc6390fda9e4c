"""What can befall a file on its way to us. Each mishap gives its parcels, the mending too."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import wraps
from random import Random

from clearday.simulation.days import usual_time
from clearday.simulation.truth import damage
from clearday.simulation.truth.facts import File, Line, Mending, Parcel
from clearday.simulation.truth.luck import Luck
from clearday.writing.encoding import Record, Verbatim

Post = Callable[[Parcel, Random], list[Parcel]]

AT_LAST = datetime(2026, 6, 1)
"""After every season: what is still wrong is mended then."""
_A_WHILE = timedelta(minutes=40)
_FICC_DAYS = ("gsd-1017", "gcf-752")
_NSCC = ("nscc-03701", "nscc-utc", "nscc-cts")


def late(whole: Parcel, random: Random) -> list[Parcel]:
    return [replace(whole, arrives_at=whole.arrives_at + timedelta(days=random.randint(1, 3)))]


def missing(whole: Parcel, random: Random) -> list[Parcel]:
    return [replace(whole, arrives_at=AT_LAST)]


def cut_short(whole: Parcel, random: Random) -> list[Parcel]:
    """In the middle of its last record."""
    return [replace(whole, is_cut=True), _fetched_again(whole, random)]


def stalled(whole: Parcel, random: Random) -> list[Parcel]:
    """Between two records, where nothing shows it. The part may even be collected second."""
    part = replace(whole, lines=whole.lines[: random.randrange(1, len(whole.lines))])
    first, second = (part, whole) if random.random() < 0.8 else (whole, part)
    return [first, _fetched_again(second, random)]


def grown(whole: Parcel, random: Random) -> list[Parcel]:
    """A sound file of the day so far, and then of the whole day."""
    lines = whole.lines[: random.randrange(1, len(whole.lines))]
    part = replace(whole, lines=lines, created_at=whole.created_at - _A_WHILE)
    return [part, _fetched_again(whole, random)]


def overlapping(whole: Parcel, random: Random) -> list[Parcel]:
    """Two files, the second of which goes back over some of the first."""
    start, end = sorted(random.choices(range(len(whole.lines)), k=2))
    first = replace(whole, lines=whole.lines[: end + 1], created_at=whole.created_at - _A_WHILE)
    second = replace(whole, lines=whole.lines[start:], label="_2")
    return [first, random.choice((second, _fetched_again(second, random)))]


def repeated(whole: Parcel, random: Random) -> list[Parcel]:
    return [whole, _fetched_again(replace(whole, label="_resent"), random)]


def stamped_after_midnight(whole: Parcel, random: Random) -> list[Parcel]:
    moment = datetime.combine(whole.file.day + timedelta(days=1), time(0, 20))
    return [replace(whole, created_at=moment, arrives_at=moment, label="_0020")]


def _damaging(spoil: damage.Spoiler) -> Post:
    """A good copy is fetched, and a person withdraws the bad one, then or on the next day."""

    @wraps(spoil, assigned=["__name__"])
    def post(whole: Parcel, random: Random) -> list[Parcel]:
        possible = [*filter(None, map(spoil, whole.lines))]
        line, record, hides_dates = random.choice(possible)
        good = _fetched_again(whole, random)
        withdrawn_at = min(good.arrives_at + timedelta(days=random.randint(0, 1)), AT_LAST)
        bad = replace(whole, damage=(line, record), hides_dates=hides_dates)
        return [replace(bad, withdrawn_at=withdrawn_at), good]

    return post


def _adjusting(spoil: damage.Spoiler, action: str) -> Post:
    """No good copy comes: a person adjusts the record. Its file may grow afterwards."""

    def post(whole: Parcel, random: Random) -> list[Parcel]:
        line, record, hides_dates = random.choice(_adjustable(spoil, whole.file))
        values = _true_values(line, record) if action == "set" else {}
        mending = Mending(whole.arrives_at + timedelta(random.randint(1, 2)), action, values)
        lines, place = [*whole.lines], whole.lines.index(line) + 1
        if action == "void":  # the damaged record is a stray, after the sound one
            lines.insert(place, line := Line(whole.file, line.record))
            place += 1
        bad = replace(
            whole, lines=lines, damage=(line, record), hides_dates=hides_dates, mending=mending
        )
        may_grow = whole.file.format.name in (*_FICC_DAYS, *_NSCC) and 1 < place < len(lines)
        if not may_grow or random.random() < 0.5:
            return [bad]
        part = replace(bad, lines=lines[:place], created_at=whole.created_at - _A_WHILE)
        return [part, replace(bad, arrives_at=mending.at + timedelta(days=1))]

    post.__name__ = f"{spoil.__name__}_to_{action}"
    return post


def _true_values(line: Line, damaged: Record) -> dict[str, object]:
    """With no known type a record loses what may be a password, so it is typed again whole."""
    layout, values, _ = line.record
    [spoilt] = (name for name, value in damaged.values.items() if isinstance(value, Verbatim))
    if spoilt != layout.id_field:
        return {spoilt: values.get(spoilt)}
    names = (field.name for field in layout.main if field.column_type)
    return {name: values.get(name) for name in names if name != "continuation"} | {
        spoilt: layout.id
    }


def _adjustable(spoil: damage.Spoiler, file: File) -> list[damage.Damage]:
    """Not a record that was sent without a field that our edits want."""
    whole = (line for line in file.lines if line.record.values.get("sell_introducing_broker", True))
    return [*filter(None, map(spoil, whole))]


def _fetched_again(parcel: Parcel, random: Random) -> Parcel:
    days = random.choice((1, 1, 1, 2, 2, 3, 4, None))
    return replace(parcel, arrives_at=parcel.arrives_at + timedelta(days) if days else AT_LAST)


_SPOILERS = (
    *(damage.unreadable_amount, damage.unreadable_sign, damage.unreadable_date),
    *(damage.blank_id, damage.unknown_type),
)

_ADJUSTED = (
    *((spoil, "set") for spoil in _SPOILERS),
    *((damage.unknown_type, "void"), (damage.unreadable_amount, "void")),
    (damage.odd_currency, "accept"),
)


def _chances(file: File) -> dict[Post, float]:
    name, has_several = file.format.name, len(file.lines) > 1
    if name == "loanet-input":
        return {late: 0.05, missing: 0.02, repeated: 0.01}
    is_mro = file.format.framing == "mro"
    chances: dict[Post, float] = {
        late: 0.02,
        missing: 0.003,
        repeated: 0.01,
        # Nothing says whose a cut NSCC file is, so it puts every firm beside it in doubt.
        cut_short: 0.01 if is_mro else 0.0005 * has_several,
        stalled: 0.02 * (has_several and name in _NSCC),
        grown: 0.02 * (has_several and name in _FICC_DAYS),
        overlapping: 0.02 * (has_several and name in (*_FICC_DAYS, "nscc-utc")),
        stamped_after_midnight: 0.03 * (is_mro and name != "gsd-1018"),
    }
    chances |= {_damaging(s): 0.006 * any(map(s, file.lines)) for s in _SPOILERS}
    return chances | {_adjusting(s, how): 0.003 * any(_adjustable(s, file)) for s, how in _ADJUSTED}


def deliver(file: File, luck: Luck, name: str, *, is_first: bool) -> list[Parcel]:
    """Nothing befalls the first of a format: nobody could know to expect it."""
    created_at = datetime.combine(file.day, usual_time(file.format.name))
    whole = Parcel(file, file.lines, created_at, created_at)
    mishap = None if is_first else luck.strike(f"{name}{file}", _chances(file))
    return mishap(whole, luck.dice(f"{name}{file}")) if mishap else [whole]
