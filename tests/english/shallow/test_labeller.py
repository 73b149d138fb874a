import pytest
from rhframe_english.shallow.conversion import converted, train_converter
from rhframe_english.shallow.corpora import Dependent
from rhframe_english.shallow.labeller import analyse, gold_chunks, head_labels
from rhframe_english.shallow.labels import SKIPPED
from rhframe_english.shallow.variants import join_hyphens

from rhframe.trees.treebank import parse_trees, read_treebank


def tree(brackets):
    return next(iter(parse_trees(f"(ROOT {brackets})")))


CASES = {
    "[NP Ann 's old dog]": "(NP (NP (NNP Ann) (POS 's)) (JJ old) (NN dog))",
    "[NP cats and dogs]": "(NP (NNS cats) (CC and) (NNS dogs))",
    "[CONJ both] [NP it] [CONJ and] [NP me]": "(NP (DT both) (NP (PRP it)) (CC and) (NP (PRP me)))",
    "[NP Bo] [NP a cook]": "(NP (NP (NNP Bo)) (, ,) (NP (DT a) (NN cook)))",
    "[NP a plan] [TO to] [IV go]": "(NP (DT a) (NN plan) (S (NP (-NONE- *)) (VP (TO to) (VP (VB go)))))",
    "[NP sea salt jars]": "(NP (NML (NN sea) (NN salt)) (NNS jars))",
    "[NP two years] [ADV ago]": "(ADVP (NP (CD two) (NNS years)) (RB ago))",
    "[P because of] [NP rain]": "(PP (IN because) (IN of) (NP (NN rain)))",
    "[SUB even if] [NP we] [FV go]": "(SBAR (RB even) (IN if) (S (NP (PRP we)) (VP (VBP go))))",
    "[FV do] [NEG n't] [IV buy or sell]": "(VP (VBP do) (RB n't) (VP (VB buy) (CC or) (VB sell)))",
    "[OPEN (] [NP Oslo] [CLOSE )]": "(NP (-LRB- -LRB-) (NNP Oslo) (-RRB- -RRB-))",
    "": "(S (NP (-NONE- *)) (. .))",
}


@pytest.mark.parametrize("expected", CASES)
def test_chunks(expected):
    gold = tree(CASES[expected])
    assert " ".join(f"[{c} {' '.join(gold.words()[s:e])}]" for c, s, e in gold_chunks(gold)) == expected


def test_joins_name_the_parent_and_both_chains():
    gold = tree("(S (NP-SBJ (DT The) (NN cat)) (, ,) (VP (VBD tried) (S (VP (TO to) (VP (VB nap))))) (. .))")
    assert analyse(gold).joins == {
        0: ("S", "", "S"),
        3: ("S", "NP.", "VP"),
        4: ("VP", ".", "S VP"),
        5: ("VP", ".", "VP."),
    }
    assert head_labels(analyse(gold))["parent"] == ["S", "", None, "S", "VP", "VP", None]


def test_inner_phrases_have_two_levels():
    analysis = analyse(tree("(NP (DT a) (ADJP (QP ($ $) (CD 2) (CD million)) (-NONE- *U*)) (NN loan))"))
    assert (analysis.inner, analysis.nested) == ([("ADJP", 1, 4)], [("QP", 1, 4)])


def test_split_hyphens_are_joined():
    analysis = analyse(join_hyphens(tree("(NP (ADJP (NN sun) (HYPH -) (VBN dried)) (NNS figs))")))
    assert (analysis.words, analysis.tags, analysis.inner) == (["sun-dried", "figs"], ["JJ", "NNS"], [])


def test_a_converter_labels_other_words_by_their_dependencies():
    def sentence(noun, verb):
        rows = [
            ("the", "DT", "DET", 1, "det"),
            (noun, "NN", "NOUN", 2, "nsubj"),
            (verb, "VBD", "VERB", -1, "root"),
        ]
        return [Dependent(*row) for row in rows]

    gold = tree("(S (NP (DT the) (NN cat)) (VP (VBD slept)))")
    converter = train_converter([sentence("cat", "slept")] * 20, [gold], 12_000)
    (example,) = converted([sentence("ship", "sank")], converter)
    assert example.labels["chunk"] == ["B-NP", "E-NP", "S-FV"]


@pytest.mark.parametrize("name", ["open/masc", "open/gum", "wsj/wsj"])
def test_every_word_of_a_treebank_lies_in_one_chunk(shared, name):
    for gold in read_treebank(shared / "data" / f"{name}.dev.mrg"):
        analysis = analyse(gold)
        covered = [at for _, start, end in analysis.chunks for at in range(start, end)]
        words = [at for at, tag in enumerate(analysis.tags) if tag not in SKIPPED]
        assert [at for at in covered if analysis.tags[at] not in SKIPPED] == words
        assert sorted(analysis.joins) == [start for _, start, _ in analysis.chunks]
