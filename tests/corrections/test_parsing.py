"""Parses under corrections."""

import pickle
import random

import pytest

from rhframe import Correction, InputError, Parser, Sentence
from rhframe.corrections.corrector import Corrector
from rhframe.corrections.demands import Demands
from rhframe.corrections.spelling import mark
from rhframe.formats import ptb, texttree
from rhframe.formats.captions import nodes

SOUP = "She ate a soup with a spoon."
LOW = "(NP (NP (DT a) (NN soup)) (PP (IN with) (NP (DT a) (NN spoon))))"
HIGH = "(NP (DT a) (NN soup)) (PP (IN with) (NP (DT a) (NN spoon)))) (. .)"


def corrected(parser, text, *corrections):
    corrector = Corrector(parser.pipeline, corrections)
    (sentence,) = corrector.run(parser.segments(text, "lines"))
    assert corrector.unmatched() == []
    return sentence


@pytest.fixture(params=["parser", "symbolic"])
def either(request):
    return request.getfixturevalue(request.param)


def test_a_phrase_is_made_and_unmade_by_the_grammar(either, nodes_of):
    for make, tree, function in ((Correction.phrase, LOW, "NMOD"), (Correction.no_phrase, HIGH, "VMOD")):
        sentence = corrected(either, SOUP, make(SOUP, "[a soup with a spoon]"))
        assert tree in ptb.write(sentence)
        assert {words: node.fun for words, node, _ in nodes_of(sentence)}["with a spoon"] == function


def test_the_rest_is_parsed_around_a_tag(either):
    text = "We saw her duck."
    for tag, phrase in (("VB", "(VP (VB duck))"), ("NN", "(NP (PRP$ her) (NN duck))")):
        sentence = corrected(either, text, Correction.tag(text, "duck", tag))
        assert phrase in ptb.write(sentence)
        assert sentence.tokens[3].tag == tag


def test_a_label_is_a_penn_label_or_a_category(parser, nodes_of):
    text = "They are visiting relatives."
    sentence = corrected(parser, text, Correction.phrase(text, "[visiting relatives]", "NP"))
    assert "(VBP are) (NP " in ptb.write(sentence)
    sentence = corrected(parser, text, Correction.phrase(text, "[visiting relatives]", "VPING"))
    assert ("visiting relatives", "VPING") in [(words, node.cat) for words, node, _ in nodes_of(sentence)]


@pytest.mark.parametrize(
    ("words", "function"),
    [
        ("with a spoon", "NMOD"),
        ("with a spoon", "VMOD"),
        ("soup with", "APPS"),
        ("ate a soup with a spoon", "OBJ"),
    ],
)
def test_a_function_is_obeyed(parser, nodes_of, words, function):
    sentence = corrected(parser, SOUP, Correction.function(SOUP, f"[{words}]", function))
    assert (words, function) in [(text, node.fun) for text, node, _ in nodes_of(sentence)]
    assert all(sum(c.head for c in node.children) == 1 for node in nodes(sentence.tree) if node.children)
    assert not sentence.warnings


def test_a_forced_noun_phrase_is_no_chunk(parser, nodes_of):
    tree = (
        "(S (NP (NP (PRP She)) (VP (VBD ate))) (NP (DT a) (NN soup)) (PP (IN with) (DT a) (NN spoon)) (. .))"
    )
    for correction in (Correction.phrase(SOUP, "[She ate]", "NP"), Correction.tree(tree)):
        sentence = corrected(parser, SOUP, correction)
        assert next(node.cat for words, node, _ in nodes_of(sentence) if words == "She ate") == "GNP"
        assert "(NP (" in ptb.write(sentence).partition("She")[0]


def test_a_tag_that_does_not_exist_gets_a_warning(run_rh, tmp_path):
    (tmp_path / "c").write_text("# rh corrections 1\n= They hunt deer.\ntag ZZZ: [hunt]\ntag nns: [deer]\n")
    warnings = run_rh("parse", "--text", "They hunt deer.", "--corrections", "c").stderr
    assert "c:3: there is no tag 'ZZZ'. The nearest for 'hunt' are: NN, VB, VBP." in warnings
    assert "c:4: there is no tag 'nns'. The nearest for 'deer' are: NNS, " in warnings


def test_a_tree_beyond_the_grammar_is_obeyed(either):
    tree = "(FRAG (X (PRP She) (VBD ate) (DT a)) (UCP (ADJP (JJ soup) (IN with)) (DT a)) (NN spoon) (. .))"
    assert ptb.write(corrected(either, SOUP, Correction.tree(tree))) == f"(ROOT {tree})\n"


def test_typography_and_tokens_do_not_matter(parser):
    correction = Correction.phrase("`` She did n't eat a soup with a spoon . ''", "[a soup with a spoon]")
    assert LOW in ptb.write(corrected(parser, "“She didn’t e\xadat a soup \u200b with a spoon.”", correction))


@pytest.mark.parametrize(("indent", "tree"), [(4, HIGH), (8, LOW)], ids=["high", "low"])
def test_an_edited_texttree_is_a_correction(parser, tmp_path, indent, tree):
    lines = [line for line in texttree.write(parser.parse(SOUP)[0]).splitlines() if line]
    lines[-1] = " " * indent + lines[-1].strip()
    (tmp_path / "edited").write_text(texttree.header() + "\n".join(lines))
    assert tree in ptb.write(corrected(parser, SOUP, tmp_path / "edited"))


def test_every_reading_obeys_and_other_sentences_are_left_alone():
    text = "We saw a man on the hill with a telescope."
    parser = Parser(all=True, corrections=[Correction.phrase(text, "[a man on the hill]")])
    parser = pickle.loads(pickle.dumps(parser))
    assert len(parser.unmatched_corrections()) == 1
    sentence, other = parser.parse(f"{text} {SOUP}")
    for tree in [sentence.tree, *(reading.tree for reading in sentence.alternatives)]:
        assert (2, 7) in [(node.start, node.end) for node in nodes(tree)]
    assert ptb.write(other) == ptb.write(Parser(all=True).parse(SOUP)[0])
    assert parser.unmatched_corrections() == []


def test_the_other_engine_obeys_too():
    parser = Parser(engine="prules", corrections=Correction.phrase(SOUP, "[ate a]", "VP"))
    assert "(VP (VBD ate) (DT a))" in ptb.write(parser.parse(SOUP)[0])


def test_a_sentence_that_is_parsed_in_pieces_obeys(parser):
    text = "( " * 60 + "She ate a soup with a spoon" + " )" * 60
    sentence = corrected(parser, text, Correction.phrase(text, "[soup with]", "ADJP"))
    assert "in pieces" in sentence.warnings[0]
    assert ("ADJP", 63, 65) in [(label, n.start, n.end) for n in nodes(sentence.tree) for label in n.penn]


def test_phrases_that_clash_over_punctuation_get_a_warning(parser):
    text = "It sank ."
    phrases = [Correction.phrase(text, words, "X") for words in ("[It sank]", "[sank .]", "[.]")]
    assert "cannot all hold" in corrected(parser, text, *phrases).warnings[0]


def random_corrections(chance, words):
    text = " ".join(words)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(words))
        end = chance.randint(start + 1, len(words))
        if chance.random() < 0.2:
            yield Correction.tag(text, mark(words, start, start + 1), chance.choice(["NN", "VBD", "IN", ","]))
        elif any(word.isalpha() for word in words[start:end]):
            make = chance.choice([Correction.phrase, Correction.phrase, Correction.no_phrase])
            label = chance.choice(["", "", "NP", "VP", "S", "PP", "GNP", "VPFINS", "FV", "QP"])
            yield make(text, mark(words, start, end), label)


@pytest.mark.parametrize("seed", range(4))
def test_any_corrections_that_agree_are_obeyed(parser, seed):
    chance = random.Random(seed)
    texts = ["`` Gulls , terns and geese left , '' she said .", "The old mate ( a Dane ) hid it in a box ."]
    for _ in range(15):
        words = chance.choice(texts).split()
        corrections = list(random_corrections(chance, words))
        try:
            corrector = Corrector(parser.pipeline, corrections)
        except InputError as error:
            assert "contradicts" in str(error)
            continue
        (sentence,) = corrector.run(parser.token_segments([(words, None)]))
        demands = Demands.of(corrections, sentence.tokens, corrector.labels)
        assert demands.hold(sentence.tree, sentence.tokens) and not sentence.warnings, corrections
        assert sentence.score == sum(node.score for node in nodes(sentence.tree))
        assert all(sum(c.head for c in node.children) == 1 for node in nodes(sentence.tree) if node.children)
        # The reader refuses a tree that does not cover its tokens in order.
        assert ptb.write(Sentence.from_json(sentence.to_json())) == ptb.write(sentence)
