import itertools
import pickle

import pytest

import rhframe
from rhframe import InputError, Parser, SetupError
from rhframe.formats import jsonl, ptb


def leaves(node):
    return [leaf for child in node.children for leaf in leaves(child)] if node.children else [node]


def shape(node):
    return node.cat, node.fun, node.start, node.end, [shape(child) for child in node.children]


def test_every_public_name_exists():
    assert all(getattr(rhframe, name) for name in rhframe.__all__)


def test_offsets_count_in_the_whole_text(parser):
    text = "  🚀 It rose.\r\n\r\nIt\r\nfell."
    sentences = parser.parse(text)
    assert (
        [text[s.start : s.end] for s in sentences]
        == [s.text for s in sentences]
        == ["🚀 It rose.", "It\r\nfell."]
    )
    assert all(text[t.start : t.end] == t.text for s in sentences for t in s.tokens)


def test_pipe_gives_a_list_for_each_text_and_reads_lazily(parser):
    texts = itertools.cycle(["It rose. It fell.", "", "Stop."])
    assert [len(result) for result in itertools.islice(parser.pipe(texts, batch_size=50), 4)] == [2, 0, 1, 2]


def test_the_callers_tokens_and_tags_are_kept(parser):
    words, tags = ["New York", "can't", "(sic)", "fish", "."], ["NNP", "MD", "FW", "VB", "."]
    sentence = parser.parse_tokens(words, tags)
    assert [(t.text, t.tag) for t in sentence.tokens] == list(zip(words, tags, strict=True))
    assert [sentence.text[t.start : t.end] for t in sentence.tokens] == words
    assert [leaf.cat for leaf in leaves(sentence.tree)] == tags
    assert [[t.text for t in s.tokens] for s in parser.pipe_tokens([words, ["Go"]])] == [words, ["Go"]]


def test_tokens_and_tagged_lines_are_kept(parser):
    (sentence,) = parser.parse("don't  stop. 10\xa0kg\n\n", "tokens")
    assert [token.text for token in sentence.tokens] == ["don't", "stop.", "10\xa0kg"]
    (sentence,) = parser.parse("and/or/CC 1/2/CD", "tagged")
    assert [(t.text, t.tag, t.start) for t in sentence.tokens] == [("and/or", "CC", 0), ("1/2", "CD", 10)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: p.parse(b"bytes"), "must be a string"),
        (lambda p: list(p.pipe("one string")), "use parse"),
        (lambda p: p.parse_tokens("a string"), "list"),
        (lambda p: p.parse_tokens(["a", ""]), "Token 1"),
        (lambda p: p.parse_tokens(["a", "b"], ["DT"]), "2 tokens but 1 tags"),
        (lambda p: p.parse("a/DT\nb", "tagged"), "line 2: 'b' is not word/TAG"),
        (lambda p: p.parse("x" * 300_000), "limit of 200,000"),
    ],
)
def test_unusable_input_gets_a_clear_error(parser, call, message):
    with pytest.raises(InputError, match=message):
        call(parser)


@pytest.mark.parametrize("arguments", [{"scoring": "x"}, {"engine": "x"}, {"best": 0}, {"model": "x"}])
def test_unusable_arguments_are_refused(arguments):
    with pytest.raises(SetupError):
        Parser(**arguments)


def test_a_parser_and_its_results_can_be_pickled():
    parser = Parser(scoring="symbolic", best=2)
    copy = pickle.loads(pickle.dumps(parser))
    assert copy.recipe == parser.recipe
    (sentence,) = pickle.loads(pickle.dumps(parser.parse("The dog barked.")))
    assert jsonl.write(sentence) == jsonl.write(copy.parse("The dog barked.")[0])


def test_a_sentence_beyond_the_limit_is_cut_at_its_semicolons(parser):
    (sentence,) = parser.parse("; ".join(["the old dog barked at the gate"] * 70) + ".")
    assert not sentence.complete
    assert "560 tokens was parsed in pieces" in sentence.warnings[0]
    assert [leaf.start for leaf in leaves(sentence.tree)] == list(range(560))
    assert sum(child.head for child in sentence.tree.children) == 1
    assert ptb.write(sentence).count("(NP (DT the) (JJ old) (NN dog))") == 70


def test_deep_brackets_are_parsed_in_pieces(parser):
    (sentence,) = parser.parse("(" * 100 + "word" + ")" * 100)
    assert "nested brackets" in sentence.warnings[0]
    assert len(leaves(sentence.tree)) == 201


def test_an_enormous_token_is_kept_whole_and_marked(parser):
    (sentence,) = parser.parse(f"The key is {'ab1' * 5000}.")
    assert len(sentence.tokens[3].text) == 15_000
    assert "1,000 characters" in sentence.warnings[0]


@pytest.mark.parametrize(
    "variant",
    [
        "“Zoë’s café—a small one—isn’t open…” he said.",
        "``Zoe\u0308's cafe\u0301 -- a small one -- isn't open...'' he said.",
        "\ufeff\"Zoë's\xa0ca\xadfé – a\u200bsmall\r\none – isn't\u200b open…\" he\u202fsaid.",
    ],
)
def test_typographic_variants_get_the_same_tree(parser, variant):
    (plain,) = parser.parse("\"Zoë's café--a small one--isn't open...\" he said.")
    assert [shape(sentence.tree) for sentence in parser.parse(variant)] == [shape(plain.tree)]
