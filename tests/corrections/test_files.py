"""Reading corrections, and what is reported."""

import pytest

from rhframe import Correction, InputError, Parser
from rhframe.corrections.book import Book
from rhframe.corrections.labels import Labels
from rhframe.corrections.reader import parse_corrections, read_corrections
from rhframe.corrections.spelling import edges, mark, occurrences

OPENING = "# rh corrections 1\n= She ate a soup with a spoon.\n"
TREE = """(S (NP (PRP She)) (VP (VBD ate) (NP (DT a) (NN soup))
    (PP (IN with) (NP (DT a) (NN spoon)))) (. .))"""


def book(parser, lines):
    return Book(
        parse_corrections(OPENING + lines, "c"),
        Labels(parser.pipeline.overlay.tables, parser.pipeline.scheme),
    )


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("phrase [a soup]", "c:3: cannot read this line"),
        ("phrse: [a soup]", "c:3: there is no correction 'phrse'.*phrase"),
        ("phrase: [a stew]", "c:3: .* is not in the sentence"),
        ("tag DT: [a]", "c:3: .* occurs 2 times .* neighbouring word"),
        ("tag: [soup]", "c:3: the tag is missing"),
        ("phrase: [a soup", "c:3: .* never closes"),
        ("phrase: [ate] a [soup]", "c:3: .* marks 2 spans"),
        ("phrase np: [a soup]", "c:3: 'np' is no Penn label or category.*NP"),
        ("tree: (S (NP (PRP He)) (VP (VBD left)))", "c:3: the tree's words are not those"),
        ("tree: (S (NP (PRP She)", "c:3"),
        ("# rh corrections 2", "c:3: corrections version 2, .* Upgrade"),
    ],
)
def test_a_slip_is_reported_with_its_line(parser, lines, message):
    with pytest.raises(InputError, match=f"^{message}"):
        book(parser, lines)


def test_the_header_and_the_sentence_are_required():
    with pytest.raises(InputError, match=r"^c:2: the header is missing"):
        parse_corrections("= It sank.\nphrase: [It]", "c")
    with pytest.raises(InputError, match=r"^c:2: this needs its sentence"):
        parse_corrections("# rh corrections 1\nphrase: [It]", "c")
    with pytest.raises(InputError, match=r"^c: there are no trees here"):
        parse_corrections("", "c")


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("tag NN: [soup]\ntag VB: [soup]", "one word cannot be both"),
        ("phrase: [ate a soup]\nphrase: [a soup with]", "the phrases overlap"),
        ("phrase GNP: [a spoon]\nno-phrase NP: [a spoon.]", "must and must not"),
        (f"phrase: [a soup with a spoon]\ntree: {TREE}", "the tree has no such phrase"),
        (f"no-phrase: [with a spoon]\ntree: {TREE}", "must and must not"),
        (f"tag VB: [soup]\ntree: {TREE}", "one word cannot be both"),
    ],
    ids=range(6),
)
def test_a_contradiction_names_both_lines(parser, lines, cause):
    with pytest.raises(InputError, match=f"^c:4 contradicts c:3: .*{cause}"):
        book(parser, lines)


def test_corrections_that_agree_are_accepted(parser):
    lines = f"tag NN: [soup]\nphrase PP: [with a spoon]\nno-phrase VP: [a soup]\ntree: {TREE}"
    assert len(book(parser, lines).unmatched()) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "a.corrections"
    path.write_text("# rh corrections 1\n= The café shut.\n\ttag NN : [café] \n", encoding, newline="\r\n")
    (found,) = read_corrections(path)
    assert (found.tags[0][0], found.place) == ("NN", f"{path}:3")


def test_every_span_can_be_marked_so_that_it_reads_back():
    words = ["the", "[", "he", "]", "the", "he", "do", "n't", "\\", "the", "he", "."]
    at = edges(words)
    for start in range(len(words)):
        for end in range(start + 1, len(words) + 1):
            assert occurrences(" ".join(words), mark(words, start, end)) == [(at[start], at[end])]


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_command_names_the_corrections_that_match_nothing(run_rh, tmp_path, jobs):
    (tmp_path / "c").write_text(f"{OPENING}phrase: [a soup with a spoon]\n= It sank.\ntag NN: [sank]\n")
    text = "She ate a soup with a spoon."
    done = run_rh("parse", "--text", text, "--corrections", "c", "--format", "ptb", "--jobs", jobs)
    assert "(NP (NP (DT a) (NN soup)) (PP" in done.stdout
    assert done.stderr == "rh: warning: c:5: this correction matches no sentence: It sank.\n"


def test_a_correction_inside_a_token_is_reported():
    parser = Parser(corrections=[Correction.tag("A well-known song ended.", "[known]", "VBN")])
    sentence = parser.parse_tokens(["A", "well-known", "song", "ended", "."])
    assert "does not fit the sentence's tokens" in sentence.warnings[0]
