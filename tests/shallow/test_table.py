import random

import pytest

from rhframe.errors import SetupError
from rhframe.shallow.table import Table, format_table, read_table


def test_a_table_agrees_with_the_map_it_was_made_from():
    rng = random.Random(1)
    words = ["".join(rng.choices("ab-é#", k=rng.randint(1, 6))) for _ in range(3000)]
    items = {word: "v" * rng.choice([1, 5, 700]) + word for word in words[:1500]}
    table = Table(format_table(items))
    assert all(table.get(word) == items.get(word, "") for word in [*words, "", "!", "\uffff"])


def test_an_empty_table_has_no_words():
    assert Table(format_table({})).get("a") == ""


def test_windows_line_ends_are_read(tmp_path):
    path = tmp_path / "words.txt"
    path.write_bytes(format_table({"a": "1", "b": "2"}).replace("\n", "\r\n").encode())
    assert read_table(path).get("a") == "1"


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "damaged"), ("rhframe-table 1\na\t1", "damaged"), ("rhframe-table 2\n", "Upgrade")],
)
def test_a_damaged_or_newer_table_is_refused(text, message):
    with pytest.raises(SetupError, match=message):
        Table(text)
