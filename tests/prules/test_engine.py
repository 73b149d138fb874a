import json
import pickle
import random
import subprocess
import sys

import pytest

from rhframe import Parser
from rhframe.evaluation.attachment import AttachmentScores
from rhframe.formats import ptb
from rhframe.plugins.registry import registry
from rhframe.prules.result import DependencyRoot
from rhframe.specs import Format
from rhframe.text.given import from_tokens
from rhframe.training.prules.derivation import uncrossed
from rhframe.trees.conllu import parse_conllu, read_conllu

PLAIN = "The pilot sold the boat."
WORDS = "the old pilot she it who what said is has sold sailing to of in that because and not very"
SALAD = [*WORDS.split(), "'s", "5", "$", *',.?(")-;']


def assert_well_formed(node):
    if node.children:
        edges = [node.start, *[at for child in node.children for at in (child.start, child.end)], node.end]
        assert edges[::2] == edges[1::2]
        assert sum(child.head for child in node.children) == 1
    else:
        assert node.end == node.start + 1
    for child in node.children:
        assert_well_formed(child)


def test_a_plain_sentence_gets_links_and_phrases(prules):
    (sentence,) = prules.parse(PLAIN)
    assert sentence.tree.heads == [1, 2, -1, 4, 2, 2]
    assert sentence.tree.relations == ["det", "nsubj", "root", "det", "obj", "punct"]
    assert ptb.write(sentence) == (
        "(ROOT (S (NP (DT The) (NN pilot)) (VP (VBD sold) (NP (DT the) (NN boat))) (. .)))\n"
    )
    assert [phrase.text for phrase in sentence.find("SUBJ") + sentence.find("OBJ")] == [
        "The pilot",
        "the boat",
    ]
    assert pickle.loads(pickle.dumps(sentence)).tree.heads == sentence.tree.heads


@pytest.mark.parametrize("name", registry().names(Format))
def test_every_format_writes_it(prules, name):
    text = registry().format(name).write(prules.parse(PLAIN)[0])
    assert all(word in text for word in ("pilot", "sold", "boat"))


def test_the_command_writes_the_links_that_the_engine_found(run_rh):
    (parsed,) = parse_conllu(run_rh("parse", "--engine", "prules", "-f", "conllu", "--text", PLAIN).stdout)
    assert parsed.heads == [1, 2, -1, 4, 2, 2]


def test_the_best_readings_differ_and_start_with_the_best(prules):
    text = "She saw the man with the telescope."
    (sentence,) = Parser(engine="prules", best=4).parse(text)
    assert sentence.tree.heads == prules.parse(text)[0].tree.heads
    trees = [sentence.tree, *[reading.tree for reading in sentence.alternatives]]
    assert {tree.heads[6] for tree in trees} >= {1, 3}
    shapes = set()
    for sentence.tree in trees:
        shapes.add(json.dumps(json.loads(sentence.to_json())["tree"]))
    assert len(shapes) == 4


def test_any_tokens_get_a_tree(prules):
    rng = random.Random(0)
    salads = [rng.choices(SALAD, k=rng.randint(1, 12)) for _ in range(150)] + [["."], [","] * 3, ["of"] * 60]
    for words, sentence in zip(salads, prules.pipe_tokens(salads), strict=True):
        assert sentence.complete and not sentence.warnings
        assert [token.text for token in sentence.tokens] == words
        assert_well_formed(sentence.tree)


def test_any_dependency_tree_becomes_a_phrase_tree(prules):
    rng, language = random.Random(0), prules.pipeline.prules.language
    segments = [from_tokens(rng.choices(SALAD, k=rng.randint(1, 10))) for _ in range(300)]
    for lattice in prules.pipeline.shallow.lattices(segments):
        order = rng.sample(range(len(lattice.tokens)), len(lattice.tokens))
        heads = uncrossed([rng.choice(order[: order.index(word)] or [-1]) for word in sorted(order)])
        # A few relations at a time, so that they meet often.
        names = ["conj", "cc", *rng.sample(language.relations[1:], 3)]
        relations = ["root" if head < 0 else rng.choice(names) for head in heads]
        children = language.phrases(lattice, lattice.entries, heads, relations)
        assert_well_formed(DependencyRoot(children, heads, relations))


def test_a_full_parse_does_not_load_the_engine(tmp_path):
    code = f"import sys, rhframe; rhframe.Parser().parse({PLAIN!r}); "
    code += "print('rhframe.prules.model' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert done.stdout == "False\n"


@pytest.mark.slow
def test_attachment_on_web_text(prules, shared):
    golds, score = read_conllu(shared / "data/open/ewt.dev.conllu"), AttachmentScores()
    for gold, sentence in zip(golds, prules.pipe_tokens(gold.words for gold in golds), strict=True):
        score.add(gold, sentence.tree.heads, sentence.tree.relations)
    assert score.uas >= 80
