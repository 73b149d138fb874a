import subprocess
import sys
from pathlib import Path

import pytest
from rhframe_english.lexicon import WORDS, load
from rhframe_english.lexicon.build import induce_entries
from rhframe_english.lexicon.build.counts import Counts
from rhframe_english.lexicon.build.dependencies import dependency_uses
from rhframe_english.lexicon.build.phrases import tree_uses

from rhframe.errors import InputError
from rhframe.specs import Pack
from rhframe.trees.treebank import parse_trees, read_treebank

LEXICON = load([])
WORDNET = Path("/usr/share/wordnet")


def clause(predicate):
    return f"(ROOT (S (NP-SBJ (PRP it)) (VP {predicate})))"


@pytest.mark.parametrize(
    ("predicate", "frame"),
    [
        ("(VBD ran) (NP-TMP (NN noon))", "takes:none"),
        ("(VBD gave) (NP (PRP us)) (NP (PRP that))", "takes:obj takes:obj2"),
        ("(VBD was) (VP (VBN sent) (NP (-NONE- *)) (PP (TO to) (NP (PRP us))))", "takes:obj prep:to"),
        ("(VBD was) (VP (VBN sent) (PP (IN by) (NP (PRP us))))", "takes:obj"),
        ("(VBZ has) (VP (VBN gone) (PRT (RP up)))", "takes:none prt:up"),
        ("(VBD tried) (S (NP-SBJ (-NONE- *)) (VP (TO to) (VP (VB go))))", "takes:to"),
        ("(VBD came) (S-PRP (NP-SBJ (-NONE- *)) (VP (TO to) (VP (VB eat))))", "takes:none"),
        ("(VBD wanted) (S (NP-SBJ (PRP us)) (VP (TO to) (VP (VB go))))", "takes:obj-to"),
        (
            "(VBD was) (VP (VBN urged) (NP (-NONE- *)) (S (VP (TO to) (VP (VB go)))))",
            "takes:obj takes:obj-to",
        ),
        ("(VBD seemed) (S (NP-SBJ (-NONE- *)) (ADJP-PRD (JJ calm)))", "takes:pred"),
        ("(VBD said) (SBAR (-NONE- 0) (S (NP-SBJ (PRP we)) (VP (VBD won))))", "takes:that"),
    ],
)
def test_frames_in_trees(predicate, frame):
    assert next(tree_uses(parse_trees(clause(predicate)), LEXICON))[2] == set(frame.split())


def test_a_tree_without_function_tags_is_not_trusted_about_objects():
    tree = clause("(VBD sent) (PP (TO to) (NP (PRP us)))").replace("-SBJ", "")
    assert next(tree_uses(parse_trees(tree), LEXICON))[2] == {"prep:to"}


def test_frames_in_dependencies():
    rows = ["Put VERB VB 0 root", "it PRON PRP 1 obj", "on ADP IN 4 case", "ice NOUN NN 1 obl"]
    line = "{}\t{}\t_\t{}\t{}\t_\t{}\t{}\t_\t_\n"
    text = "".join(line.format(number, *row.split()) for number, row in enumerate(rows, 1))
    assert next(dependency_uses(text)) == ("put", "VB", {"takes:obj", "prep:on"})


def test_a_broken_dependency_line_is_named():
    with pytest.raises(InputError, match=r"mine\.conllu:2: .* 3 columns"):
        list(dependency_uses("# text = Go\n1\tGo\tgo\n", "mine.conllu"))


def test_a_listing_is_trusted_only_until_the_corpora_have_the_word_often():
    counts = Counts()
    counts.add([("eat", "VB", {"takes:obj"})] * 100, LEXICON)
    listed = {"takes:obj": 1.0, "takes:that": 1.0}
    assert counts.features(("eat", "v"), listed) == {"takes:obj", "mostly-transitive"}
    assert counts.features(("aver", "v"), listed) == {"takes:obj", "takes:that", "mostly-transitive"}


def test_a_preposition_must_be_commoner_with_the_word_than_with_others():
    counts = Counts()
    uses = [("rely", "VB", {"prep:on"})] * 9 + [("rely", "VB", {"prep:in"})] * 3
    counts.add(uses + [("walk", "VB", {"prep:in"})] * 30 + [("walk", "VB", set())] * 70, LEXICON)
    assert counts.features(("rely", "v"), {}) == {"prep:on", "prefers:on"}


def test_induced_entries_add_only_what_is_lacking(tmp_path):
    text = clause("(VBD zorked) (PP (IN against) (NP (PRP us)))") * 6 + clause("(VBD saw) (NP (PRP us))") * 60
    rules = induce_entries(parse_trees(text), LEXICON)
    assert " see " not in rules
    (tmp_path / "shallow").mkdir()
    (tmp_path / "shallow" / "induced.rules").write_text(rules)
    features = load([Pack("mine", tmp_path)]).entry("zorks", "VBZ").features
    assert {"prefers:against", "takes:none"} <= features and "guessed" not in features


@pytest.mark.slow
@pytest.mark.skipif(not WORDNET.is_dir(), reason="WordNet is not installed")
def test_the_documented_command_rebuilds_the_shipped_table(shared, tmp_path):
    data = shared / "data"
    corpora = [data / "open" / name for name in ("ewt.train.conllu", "gum.train.conllu", "masc.train.mrg")]
    command = [sys.executable, "-m", "rhframe_english.lexicon.build", "table", "--wordnet", WORDNET]
    command += [
        "--verbnet",
        data / "verbnet",
        "--corpus",
        *corpora,
        "--narrow",
        data / "open/craft.train.mrg",
    ]
    subprocess.run([*command, "--output", tmp_path / "words.txt"], check=True)
    same = (tmp_path / "words.txt").read_text() == WORDS.read_text()
    assert same


@pytest.mark.slow
def test_the_wsj_treebanks_give_the_shipped_entries(shared):
    files = [shared / "data" / "wsj" / name for name in ("wsj.train.mrg", "conll2000.silver.mrg")]
    rules = induce_entries([tree for file in files for tree in read_treebank(file)], LEXICON)
    assert rules == (Path(__file__).parents[3] / "packs/wsj/rhframe_wsj/shallow/induced.rules").read_text()
