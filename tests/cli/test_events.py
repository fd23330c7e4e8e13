"""Which messages --combine takes for updates of one event."""

import pytest
from support.assessing import row_of
from support.messages import changed


def update(identity, seconds, created):
    text = changed(TCA=f"2026-03-16T11:42:{seconds:02}", CREATION_DATE=f"2026-03-{created}T00:00:00")
    return text.replace("TCA ", f"CONJUNCTION_ID = {identity}\nTCA ") if identity else text


@pytest.mark.parametrize(
    ("messages", "events"),
    [
        ([("X", 1, 10), ("Y", 2, 11), ("X", 3, 12)], 2),
        ([("X", 1, 10), ("", 2, 11), ("X", 3, 12)], 1),
        ([("", 1, 10), ("X", 2, 11), ("", 3, 12), ("Y", 9, 12), ("", 8, 13)], 2),
        ([("", 1, 10), ("", 2, 11)], 1),
    ],
)
def test_conjunction_ids_part_events(appulse, messages, events):
    assert row_of(appulse, "".join(update(*m) for m in messages), "--combine")["events"] == str(events)


def test_a_placeholder_id_joins_no_events(appulse):
    text = update("UNKNOWN", 1, 10) + update("UNKNOWN", 1, 11).replace("T11:42", "T13:42")
    assert row_of(appulse, text, "--combine")["events"] == "2"
