"""The counts of heads and their dependents."""

import pytest
from rhframe_english.lexicon import load
from rhframe_english.lexicon.build.heads import count_heads, format_heads
from rhframe_english.lexicon.heads import PACK_HEADS, HeadCounts

from rhframe import SetupError
from rhframe.packs.manifest import open_pack


@pytest.fixture
def counts_with(write_pack):
    def counts(table):
        folder = write_pack()
        (folder / PACK_HEADS).parent.mkdir()
        (folder / PACK_HEADS).write_text(table, encoding="utf-8")
        return HeadCounts([open_pack(folder)])

    return counts


def test_frames_and_dependents_are_counted(parser):
    rows = count_heads(parser.parse("We rely on the tide. She put the chart on the table. He put it down."))
    assert (rows["rely/v"][""], rows["rely/v"]["on"], rows["rely/v"]["obj"]) == (1, 1, 0)
    assert (rows["put/v"][""], rows["put/v"]["obj"], rows["put/v"]["on"], rows["put/v+"]["on"]) == (
        2,
        2,
        0,
        1,
    )
    assert rows[">on/table"]["v"] == 1


def test_a_packs_counts_add_to_those_of_english(parser, counts_with):
    verb = load([]).entry("berthed", "VBD")
    counts = counts_with(format_heads(count_heads(parser.parse("The ferry berthed at the quay. " * 30))))
    assert counts.chance(verb, "v", False, "at") > 3 * HeadCounts([]).chance(verb, "v", False, "at")
    assert "usually:none" in counts.enriched(verb, "v").features


def test_a_damaged_row_is_named(counts_with):
    with pytest.raises(SetupError, match=r"heads\.txt is damaged in the row of 'put/v'"):
        counts_with("rhframe-table 1\nput/v\t9 obj=many\n").enriched(load([]).entry("put", "VBD"), "v")
