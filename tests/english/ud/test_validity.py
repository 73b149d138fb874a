"""The official validator of Universal Dependencies, on real text and on trees that no parser should give."""

import random
import re
import subprocess
import sys

import pytest
from rhframe_english.shallow.labels import TAGS
from rhframe_english.ud.conllu import write
from rhframe_english.ud.table import RELATIONS

from rhframe import Link, Node, Parser, Sentence, Token
from rhframe.prules.result import DependencyRoot

pytest.importorskip("udtools")

WORDS = """
    the a of and or , . ( ) " - / 's who that what where to be is was not 5 2001 May Monday $ _ it sold in
    boat order as well course at least here etc :) 10:30 pm al kind each other by e\u0301 \u0301 there did
"""
CATEGORIES = "S SQ SINV SBAR SBARW SBARQ SC FRAG GNP GNPC NP QP PP P SUB ADJP AP ADVP WHNP WHADV FV TO PRN"
CATEGORIES += " INTJ VPFINS VPPART VPINF VPING VPFINC"
FUNCTIONS = (
    "SUBJ OBJ OBJ2 PRED VCOMP XCOMP CCOMP BODY PMOD NMOD VMOD SMOD APPS CONJUNCT COORD WH PAREN GOESWITH"
)


@pytest.fixture
def validate(tmp_path):
    def run(text, level=3):
        (tmp_path / "out.conllu").write_text(text, encoding="utf-8")
        options = ["--lang", "en", "--level", str(level), "--max-err", "0", tmp_path / "out.conllu"]
        command = [sys.executable, "-c", "import sys, udtools.cli; sys.exit(udtools.cli.main())", *options]
        done = subprocess.run(command, capture_output=True, text=True)
        errors = [line for line in done.stderr.splitlines() if line.startswith("[") and "WARNING" not in line]
        assert not errors and "*** PASSED ***" in done.stderr, "\n".join(errors[:20]) or done.stderr

    return run


def random_tokens(choose):
    tokens, start = [], 0
    for word in choose.choices(WORDS.split(), k=choose.randint(1, 14)):
        tag = choose.choice([*TAGS, ",", ",", "NFP", "NN", "VBD", "odd tag"])
        tokens.append(Token(word, start, start + len(word), tag, {"is": "be", "was": "be"}.get(word, word)))
        start += len(word) + (choose.random() < 0.8)
    return tokens


def random_phrases(choose, tokens, start, end):
    if end - start == 1 and choose.random() < 0.6:
        return Node(tokens[start].tag, choose.choice(FUNCTIONS.split()), False, start, end, [])
    cuts = sorted({start, end, *(choose.randint(start, end) for _ in range(3))})
    children = [random_phrases(choose, tokens, a, b) for a, b in zip(cuts, cuts[1:], strict=False)]  # noqa: RUF007
    choose.choice(children).head = True
    return Node(
        choose.choice(CATEGORIES.split()), choose.choice(FUNCTIONS.split()), False, start, end, children
    )


def random_dependencies(choose, tokens):
    order = choose.sample(range(len(tokens)), len(tokens))
    heads = [-1] * len(tokens)
    for place, word in enumerate(order[1:], 1):
        heads[word] = choose.choice(order[:place])
    leaves = [Node(token.tag, "", not at, at, at + 1, []) for at, token in enumerate(tokens)]
    return DependencyRoot(leaves, heads, choose.choices(RELATIONS, k=len(tokens)))


def random_sentence(choose):
    tokens = random_tokens(choose)
    count = len(tokens)
    if choose.random() < 0.7:
        tree = Node("ROOT", "", True, 0, count, [random_phrases(choose, tokens, 0, count)])
    else:
        tree = random_dependencies(choose, tokens)
    text = ""
    for token in tokens:
        text = text.ljust(token.start) + token.text
    sentence = Sentence(text, 0, len(text), tokens, tree)
    for kind, function in choose.choices(
        [("relative", "REF"), ("relative", "OBJ"), ("control", "SUBJ")], k=2
    ):
        word = choose.randrange(count)
        sentence.links.append(Link(kind, function, choose.randrange(count), word, word, word + 1))
    return sentence


def test_any_tree_is_written_as_a_valid_one_and_has_predicates(validate):
    choose = random.Random(18)
    sentences = [random_sentence(choose) for _ in range(1000)]
    validate("".join(write(sentence, number) for number, sentence in enumerate(sentences)))
    assert sum(len(sentence.predicates()) for sentence in sentences) > 300


def test_ids_are_unique_across_files_rows_and_readings(validate):
    parser, blocks = Parser(best=2), []
    for source, row in [("a b/c.txt", None), ("a_b/c.txt", None), ("t.csv", 1), ("t.csv", 2)]:
        for sentence in parser.parse("I saw the cafe\u0301 on the hill with Zoe\u0308. It shut."):
            sentence.source, sentence.row = source, row
            sentence.fields = {"text": "two\nlines", "sent_id_old": None, "id": 17}
            blocks.append(write(sentence))
    validate("".join(blocks))
    assert "# sent_id = t.csv-r2-c0\n" in blocks[-2] and "# id = 17\n" in blocks[-2]


def test_only_the_markers_that_english_has_are_in_enhanced_labels(parser):
    (known, unknown) = parser.parse(
        "We/PRP sailed/VBD to/TO Oslo/NNP\nWe/PRP sailed/VBD frm/IN Oslo/NNP", "tagged"
    )
    assert "2:obl:to\t" in write(known) and "2:obl\t" in write(unknown)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ewt", "gum"])
def test_the_text_of_a_treebank(shared, run_rh, validate, name):
    treebank = (shared / f"data/open/{name}.dev.conllu").read_text(encoding="utf-8")
    text = "\n".join(re.findall(r"^# text = (.*)", treebank, re.M))
    validate(run_rh("parse", "--format", "conllu", "--input", "lines", input=text).stdout)
