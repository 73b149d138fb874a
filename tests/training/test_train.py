"""`rh train` on a made-up domain whose treebank attaches "with" to the noun where English prose would not."""

import itertools

import pytest

from rhframe import Parser
from rhframe.evaluation.audit import audit
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import read_gold
from rhframe.preference.examples import check_examples
from rhframe.training.pack import TrainingPlan, train_pack

TREE = """( (S (NP-SBJ (PRP {}))
    (VP (VBD {})
      (NP (NP (DT the) (NN {}))
        (PP-MNR (IN with) (NP (DT a) (NN {}))))
      (ADVP (-NONE- *T*-1)))
    (. .)) )
"""
RULE = """[[rule]]
id = "with"
block = "FN1"
on = "{}"
when = {{ dep = "word:with" }}
verdict = 1
reason = "A test."
example = "A test."
"""


@pytest.fixture
def treebanks(tmp_path):
    def write(name, *words):
        path = tmp_path / name
        path.write_text("".join(TREE.format(*choice) for choice in itertools.product(*words)))
        return path

    verbs, tools = ["opened", "cleaned", "hit"], ["knife", "hammer", "brush"]
    things = ["box", "door", "jar", "window", "crate", "gate"]
    return write("train.mrg", ["We", "They", "I"], verbs, things, tools), write(
        "dev.mrg", ["She"], verbs, ["case"], tools
    )


def f1(parser, path):
    return evaluate(parser, read_gold(path)).figures()["labelled_f1"]


def test_a_trained_pack_loads_and_learns_the_treebanks_habit(treebanks, run_rh, parser, tmp_path):
    train, dev = treebanks
    log = run_rh("train", str(train), "--dev", str(dev), "--output", "tools").stderr
    assert "pass 2 of 2: dev labelled F1" in log
    assert f1(parser, dev) < f1(Parser(packs=[tmp_path / "tools"]), dev) == 100


def test_induced_rules_have_counts_and_examples_and_favour_the_treebanks_habit(tmp_path, nodes_of):
    tree = "(S (NP (PRP {})) (VP (VBD {}) (NP (DT the) (NN {})) (PP (IN with) (NP (DT a) (NN {})))) (. .))\n"
    words = (["We", "They"], ["saw", "bought", "found"], ["box", "door"], ["lid", "label", "handle"])
    (tmp_path / "train.mrg").write_text("".join(tree.format(*row) for row in itertools.product(*words)))
    train_pack(read_gold(tmp_path / "train.mrg"), tmp_path / "tools", TrainingPlan(keep_chunker=True))
    trained = Parser(packs=[tmp_path / "tools"], scoring="symbolic", best=2)
    rules = [rule for rule in trained.pipeline.rules if rule.pack == "tools"]
    assert rules
    assert all("this helped in" in rule.reason for rule in rules)
    assert not list(check_examples(trained, rules))
    (sentence,) = trained.parse("She found the case with a lid.")
    assert [node.fun for words, node, _ in nodes_of(sentence) if words == "with a lid"] == ["VMOD"]
    assert sentence.score > sentence.alternatives[0].score


def test_training_keeps_a_packs_own_files(treebanks, write_pack):
    pack = write_pack("# mine\n", manifest='description = "Mine."\n')
    train_pack(read_gold(treebanks[1]), pack, TrainingPlan(keep_chunker=True, rules=0))
    assert (pack / "rules" / "mine.toml").read_text() == "# mine\n"
    assert "Mine." in (pack / "pack.toml").read_text()
    assert (pack / "models" / "weights.npz").is_file()


def test_a_folder_of_other_files_is_not_written_to(treebanks, run_rh, tmp_path):
    assert "has no pack.toml" in run_rh("train", str(treebanks[0]), "--output", ".", status=1).stderr
    assert not (tmp_path / "models").exists()


def test_texttrees_train_too(run_rh, tmp_path):
    run_rh(
        "parse", "--text", "We opened the box with a knife.", "--format", "texttree", "--output", "a.texttree"
    )
    run_rh("train", "a.texttree", "--output", "tools")
    assert Parser(packs=[tmp_path / "tools"]).parse("We left.")[0].complete


def test_the_audit_tells_a_helpful_rule_from_a_harmful_one(treebanks, write_pack):
    parser = Parser(packs=[write_pack(RULE.format("NMOD"))])
    (helpful,) = audit(parser, read_gold(treebanks[1]), parser.pipeline.rules[:1])
    assert (helpful.fires, helpful.right) == (9, 9)
    assert helpful.adds > 0
    parser = Parser(packs=[write_pack(RULE.format("VMOD"), name="other")])
    (harmful,) = audit(parser, read_gold(treebanks[1]), parser.pipeline.rules[:1])
    assert (harmful.fires, harmful.right) == (9, 0)
    assert harmful.adds <= 0
