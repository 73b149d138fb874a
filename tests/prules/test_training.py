import json
from itertools import product

import numpy as np
import pytest
from rhframe_english.prules.head_rules import dependencies

from rhframe import Parser
from rhframe.errors import SetupError
from rhframe.prules.model import FORMAT, MODEL_FILE, read_model
from rhframe.training.prules.answers import Pupil
from rhframe.training.prules.pack import Course
from rhframe.training.prules.trees import learn_from_trees
from rhframe.trees.conllu import read_conllu
from rhframe.trees.treebank import parse_trees

CLAUSES = list(product(("pilot", "captain", "farmer"), ("sold", "bought", "painted"), ("boat", "house")))
HEADS = [1, 2, -1, 4, 2, 2]
TRAIN = ("train", "--engine", "prules", "-o", "mine")


def conllu(words, heads):
    rows = [
        f"{n}\t{w}\t_\t_\t_\t_\t{h + 1}\tdep\t_\t_\n"
        for n, (w, h) in enumerate(zip(words, heads, strict=True), 1)
    ]
    return "".join(rows) + "\n"


@pytest.fixture
def treebanks(tmp_path):
    """The same sentences in both formats."""
    penn = "(S (NP (DT The) (NN {})) (VP (VBD {}) (NP (DT the) (NN {}))) (. .))\n"
    (tmp_path / "a.mrg").write_text("".join(penn.format(*words) for words in CLAUSES))
    (tmp_path / "a.conllu").write_text(
        "".join(conllu(["The", a, b, "the", c, "."], HEADS) for a, b, c in CLAUSES)
    )
    return tmp_path


def heads_with(pack, text="The sailor cleaned the deck."):
    return Parser(packs=[pack], engine="prules").parse(text)[0].tree.heads


@pytest.mark.parametrize("file", ["a.mrg", "a.conllu"])
def test_trees_teach_a_fresh_model(run_rh, treebanks, file):
    told = run_rh(*TRAIN, "--fresh", file, "--dev", "a.conllu").stderr.splitlines()
    assert "100.00 unlabelled" not in told[0] and "100.00 unlabelled" in told[1]
    assert heads_with(treebanks / "mine") == HEADS


def test_simulated_answers_teach_a_fresh_model(run_rh, treebanks):
    done = run_rh(*TRAIN, "--fresh", "--answers", "gold", "--tries", 300, "--epochs", 2, "a.mrg")
    assert "pass 2" in done.stderr and "wrong answers" in done.stderr
    assert heads_with(treebanks / "mine")[:5] == HEADS[:5]


def test_answers_at_a_prompt_change_the_reading_and_are_kept(run_rh, tmp_path):
    (tmp_path / "a.txt").write_text("She saw the man with the telescope. Gulls fish. Fog came.")
    shown = run_rh(*TRAIN, "--answers", "prompt", "a.txt", input="what?\nn\nY\ns\n").stderr
    assert "1 right and 1 wrong answers" in shown and "saw (root)" in shown and "Fog came" in shown
    first = read_model(tmp_path / "mine" / MODEL_FILE).rules.rows
    assert first != Course().engine.model.rules.rows
    assert "0 right and 0 wrong" in run_rh(*TRAIN, "--answers", "prompt", "a.txt", input="q\n").stderr
    assert read_model(tmp_path / "mine" / MODEL_FILE).rules.rows == first


def test_repeated_answers_overturn_the_shipped_reading(read):
    engine = Course().engine
    words, pupil = read("She saw the man with the telescope", engine), Pupil(engine)
    wanted = engine.search(words).next_reading().heads()
    wanted[6] = 1 if wanted[6] == 3 else 3
    for _ in range(8):
        pupil.study(words, lambda final: final.heads() == wanted)
    assert pupil.wrong and engine.search(words).next_reading().heads() == wanted


def test_rule_copies_learn_an_exclusive_or(tmp_path):
    """The first word heads just when the two words are alike, which no weights on single words can say."""
    cases = {(a, b): [-1, 0] if a == b else [1, -1] for a, b in product(("boat", "house"), repeat=2)}
    (tmp_path / "a.conllu").write_text("".join(conllu(*case) for case in cases.items()) * 50)
    course = Course(fresh=True)
    learn_from_trees(course.engine, course.shallow, read_conllu(tmp_path / "a.conllu"), 10)
    assert course.score(read_conllu(tmp_path / "a.conllu")).uas == 100


def test_head_rules_make_content_words_the_heads():
    text = """(S (NP-SBJ (NNS Gulls) (CC and) (NNS terns)) (VP (VBP have) (VP (VBN nested) (NP (-NONE- *))
              (PP (IN on) (NP (DT the) (NN roof))))) (. .))"""
    found = dependencies(next(parse_trees(text)))
    assert found.heads == [4, 2, 0, 4, -1, 7, 7, 4, 4]
    assert found.relations == ["nsubj", "cc", "conj", "aux", "root", "case", "det", "obl", "punct"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", (), "holds no tree"),
        (conllu("ab", [1, 0]), (), "0 roots"),
        ("1\tGulls\n", (), "bad:1: this line has 2 columns"),
        ("\n", ("--answers", "prompt"), "holds no sentence"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(run_rh, tmp_path, text, options, message):
    (tmp_path / "bad").write_text(text)
    assert message in run_rh(*TRAIN, *options, "bad", status=1).stderr
    assert not (tmp_path / "mine").exists()


@pytest.mark.parametrize("options", [("--answers", "gold"), ("--engine", "prules", "--keep-chunker")])
def test_an_option_of_the_other_engine_is_refused(run_rh, options):
    assert "needs --engine" in run_rh("train", "a.mrg", "-o", "mine", *options, status=2).stderr


def test_a_model_file_holds_the_model_and_is_checked(prules, tmp_path):
    model, path = prules.pipeline.prules.model, tmp_path / "prules.npz"
    model.save(path)
    again = read_model(path)
    assert (again.rules.rows, again.relations.rows) == (model.rules.rows, model.relations.rows)
    assert (again.names, again.word_cost) == (model.names, model.word_cost)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(SetupError, match="not a readable P-rule model"):
        read_model(path)
    np.savez(path, about=np.frombuffer(json.dumps({"format": FORMAT + 1}).encode(), np.uint8))
    with pytest.raises(SetupError, match="Upgrade rhframe"):
        read_model(path)
