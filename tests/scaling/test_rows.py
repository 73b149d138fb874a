"""`pipe` on the columns of real data frames."""

import threading

import pytest

from rhframe import InputError, SetupError

pandas = pytest.importorskip("pandas")


@pytest.fixture
def frame():
    texts = ["Fog came. We waited.", None, "It cleared.", float("nan"), pandas.NA, 7]
    return pandas.DataFrame({"text": texts, "id": range(6)}, index=list("abcdef"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_missing_text_is_named_after_the_rows_before_it(parser, frame, jobs):
    results = parser.pipe(frame["text"], jobs=jobs)
    assert len(next(results)) == 2
    with pytest.raises(InputError, match=r'Row 1 \(index b\) is None, not a string.*errors="warn"'):
        next(results)


def test_going_on_keeps_the_rows_in_line(parser, frame):
    assert list(map(len, parser.pipe(frame["text"], errors="ignore"))) == [2, 0, 1, 0, 0, 0]
    with pytest.warns(UserWarning) as caught:
        assert len(list(parser.pipe(list(frame["text"]), errors="warn"))) == 6
    assert [str(warning.message)[:5] for warning in caught] == ["Row 1", "Row 3", "Row 4", "Row 5"]
    assert caught[0].filename == __file__


def test_a_refused_line_is_named_with_its_row(parser):
    texts = ["We/PRP left/VBD", "It/PRP sank/VBD\nuntagged"]
    with pytest.raises(InputError, match="Row 1, line 2: 'untagged'"):
        list(parser.pipe(texts, "tagged"))
    assert list(map(len, parser.pipe(texts, "tagged", errors="ignore"))) == [1, 1]


def test_what_is_no_column_is_refused_at_once(parser, frame):
    for wrong, cause in [(frame, "one column"), ({"a": "Go."}, "keys"), ("Go.", "parse"), (None, "NoneType")]:
        with pytest.raises(InputError, match=cause):
            parser.pipe(wrong)
    with pytest.raises(SetupError, match="raise, warn, ignore"):
        parser.pipe([], errors="skip")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_text_carries_any_context(parser, jobs):
    contexts = [threading.Lock(), {"id": 2}, None]
    pairs = zip(["Fog came. We waited.", None, "Go."], contexts, strict=True)
    results = parser.pipe(pairs, as_tuples=True, errors="ignore", jobs=jobs, batch_size=5)
    assert [(len(sentences), context) for sentences, context in results] == [
        *zip([2, 0, 1], contexts, strict=True)
    ]


def test_pairs_and_texts_are_not_confused(parser):
    with pytest.raises(InputError, match="as_tuples=True"):
        list(parser.pipe([("Go.", 1)]))
    with pytest.raises(InputError, match="Row 0 is not a pair"):
        list(parser.pipe(["Go"], as_tuples=True))


def test_rows_of_tokens_are_named_too(parser):
    results = parser.pipe_tokens(
        pandas.Series([pandas.Series(["We", "left"]).to_numpy(), None], index=[5, 9])
    )
    assert next(results).text == "We left"
    with pytest.raises(InputError, match=r"Row 1 \(index 9\)"):
        next(results)
