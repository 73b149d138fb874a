"""Each family of constructions, on a plain sentence."""

import pytest

from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import compare
from rhframe.text.given import from_tokens
from rhframe.trees.treebank import parse_trees, penn_tree

CASES = [
    ("The ferry has been repaired twice.", "VPPART", "VCOMP", "repaired twice"),
    ("Did the ferry leave early?", "SQ", "HEAD", "Did the ferry leave early ?"),
    ("Where did the pilot go?", "WHADV", "WH", "Where"),
    ("Close the door.", "VPBASE", "HEAD", "Close the door"),
    ("The man who owns the boat is here.", "SBARW", "NMOD", "who owns the boat"),
    ("The boat we bought is old.", "S", "NMOD", "we bought"),
    ("The nets damaged by the storm were replaced.", "VPPART", "NMOD", "damaged by the storm"),
    ("She said that the ice was thin.", "SBAR", "CCOMP", "that the ice was thin"),
    ("They want to sell the boat.", "VPINF", "XCOMP", "to sell the boat"),
    ("If it rains, we will stay at home.", "SBAR", "SMOD", "If it rains"),
    ("The new boat is faster than the old one.", "PP", "AMOD", "than the old one"),
    ('"The ice is thin," said the pilot.', "GNP", "SUBJ", "the pilot"),
    ("The ice is thin, the pilot said.", "S", "CCOMP", "The ice is thin"),
    ("The ferry (see below) was sold.", "PRN", "PAREN", "( see below )"),
    ("John Smith, the new captain, arrived.", "GNP", "APPS", "the new captain"),
    ("The captain and his crew arrived.", "GNPC", "SUBJ", "The captain and his crew"),
    ("She opened the door and left the room.", "VPFINC", "HEAD", "opened the door and left the room"),
    ("It rained, but we sailed.", "S", "CONJUNCT", "we sailed"),
    ("We fish in the bay and in the river.", "PPC", "VMOD", "in the bay and in the river"),
    ("A short history of the harbor", "GNP", "HEAD", "A short history of the harbor"),
]


@pytest.mark.parametrize(("text", "cat", "function", "words"), CASES)
def test_construction(parser, nodes_of, text, cat, function, words):
    (sentence,) = parser.parse(text)
    assert sentence.complete
    assert (words, cat, function) in [(found, node.cat, node.fun) for found, node, _ in nodes_of(sentence)]


@pytest.mark.parametrize(
    "brackets",
    [
        "(S (PRN (S (NP (PRP I)) (VP (VBP mean)))) (, ,) (NP (PRP it)) (VP (VBZ leaks)) (. .))",
        "(S (S (NP (PRP it)) (VP (VBD rained))) (S (NP (PRP we)) (VP (VBD left))))",
        "(SQ (S (NP (PRP It)) (VP (VBZ leaks))) (, ,) (SQ (VBZ does) (RB n't) (NP (PRP it))) (. ?))",
        "(S (S (NP (PRP$ His) (NNS nets)) (ADJP (JJ empty))) (, ,) (NP (PRP he)) (VP (VBD left)) (. .))",
        "(S (PP (IN With) (S (NP (DT the) (NN tide)) (ADJP (JJ low)))) (, ,) (NP (PRP we)) (VP (VBD left)))",
        "(S (NP (NN Nobody)) (VP (VBD knew) (SBAR (WHADVP (WRB why)))) (. .))",
        "(S (NP (PRP We)) (VP (VBD brought) (NP (PRP it)) (S (ADJP (JJ intact)))) (. .))",
        "(S (NP (NP (DT The) (NN net)) (SBAR (S (NP (PRP we)) (VP (VBD made)))) "
        "(SBAR (WHNP (WDT that)) (S (VP (VBD tore))))) (VP (VBD sank)) (. .))",
    ],
    ids=["opener", "run-on", "tag", "absolute", "with", "bare-wh", "depictive", "stacked-relatives"],
)
def test_the_grammar_can_build(parser, brackets):
    gold = Gold.of(next(parse_trees(f"(ROOT {brackets})")))
    (sentence,) = parser.pipeline.reachable([from_tokens(gold.tokens, gold.tags)], [gold.brackets])
    assert sentence.complete and compare(gold, penn_tree(sentence.tree, sentence.tokens)).errors == 0


def test_every_phrase_has_one_head_and_children_that_tile_it(parser, nodes_of):
    for sentence in parser.parse(" ".join(case[0] for case in CASES) + " ) of the , and ( ."):
        for node in [sentence.tree, *(node for _, node, _ in nodes_of(sentence))]:
            assert sum(child.head for child in node.children) == 1
            assert [child.start for child in node.children] == [node.start] + [
                c.end for c in node.children[:-1]
            ]
            assert node.children[-1].end == node.end
