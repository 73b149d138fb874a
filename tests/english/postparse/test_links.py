"""Long-distance links. The sentences come tagged, so that the tests do not depend on the tagger."""

import json

import pytest
from rhframe_english.postparse import traces
from rhframe_english.postparse.links import add_links

from rhframe import Correction, Parser
from rhframe.formats import jsonl, page
from rhframe.trees.treebank import read_treebank

# A tagged sentence, then all its links as: kind, phrase, function, word.
CASES = """
We/PRP sold/VBD the/DT boat/NN that/WDT she/PRP built/VBD
    relative the boat REF that; relative the boat OBJ built
We/PRP paid/VBD the/DT pilot/NN who/WP guided/VBD us/PRP
    relative the pilot REF who; relative the pilot SUBJ guided
This/DT is/VBZ the/DT harbour/NN we/PRP sailed/VBD from/IN
    relative the harbour PMOD from
I/PRP remember/VBP the/DT day/NN we/PRP sailed/VBD
    relative the day VMOD sailed
This/DT is/VBZ the/DT town/NN in/IN which/WDT she/PRP lives/VBZ
    relative the town REF which; relative in which VMOD lives
We/PRP met/VBD the/DT captain/NN whose/WP$ ship/NN sank/VBD
    relative the captain REF whose; relative whose ship SUBJ sank
This/DT is/VBZ the/DT boat/NN that/WDT she/PRP tried/VBD to/TO sell/VB
    relative the boat REF that; relative the boat OBJ sell; control she SUBJ sell
This/DT is/VBZ the/DT pilot/NN whom/WP we/PRP urged/VBD to/TO stay/VB
    relative the pilot REF whom; relative the pilot OBJ urged; control the pilot SUBJ stay
We/PRP found/VBD a/DT way/NN to/TO fix/VB it/PRP
    relative a way VMOD fix
He/PRP was/VBD the/DT first/JJ man/NN to/TO land/VB
    relative the first man SUBJ land
Boats/NNS built/VBN here/RB are/VBP cheap/JJ
    relative Boats SUBJ built; passive Boats OBJ built
What/WP did/VBD she/PRP buy/VB ?/.
    wh What OBJ buy
I/PRP wonder/VBP who/WP called/VBD
    wh who SUBJ called
The/DT crew/NN tried/VBD to/TO mend/VB the/DT sail/NN
    control The crew SUBJ mend
She/PRP is/VBZ eager/JJ to/TO leave/VB
    control She SUBJ leave
They/PRP accused/VBD him/PRP of/IN stealing/VBG it/PRP
    control him SUBJ stealing
Seeing/VBG the/DT land/NN ,/, the/DT crew/NN cheered/VBD
    control the crew SUBJ Seeing
The/DT ice/NN seems/VBZ to/TO melt/VB
    raising The ice SUBJ melt
The/DT boat/NN was/VBD sold/VBN
    passive The boat OBJ sold
She/PRP wants/VBZ to/TO be/VB paid/VBN
    control She SUBJ paid; passive She OBJ paid
The/DT cook/NN washed/VBD the/DT pots/NNS and/CC dried/VBD them/PRP
    shared The cook SUBJ dried
They/PRP bought/VBD and/CC sold/VBD the/DT boat/NN
    shared They SUBJ sold; shared the boat OBJ sold
It/PRP is/VBZ hard/JJ to/TO steer/VB
    none
The/DT aim/NN is/VBZ to/TO win/VB
    none
The/DT fact/NN that/IN she/PRP left/VBD surprised/VBD us/PRP
    none
The/DT boat/NN has/VBZ sunk/VBN
    none
""".strip().splitlines()


def shown(sentence):
    return [
        f"{link.kind} {sentence.text_of(link.start, link.end)} {link.fun} {sentence.tokens[link.head].text}"
        for link in sentence.links
    ]


@pytest.mark.parametrize(("tagged", "links"), list(zip(CASES[::2], CASES[1::2], strict=True)))
def test_each_construction(parser, tagged, links):
    (sentence,) = parser.parse(tagged, "tagged")
    assert "; ".join(shown(sentence) or ["none"]) == links.strip()


@pytest.mark.parametrize(("verb", "controller"), [("urged", "him"), ("promised", "She")])
def test_the_lexicon_chooses_the_controller(verb, controller):
    text = f"She {verb} him to stay"
    parser = Parser(corrections=[Correction.no_phrase(text, "[him to stay]")])
    (sentence,) = parser.parse(text)
    assert shown(sentence) == [f"control {controller} SUBJ stay"]


def test_a_verb_with_no_object_shares_that_of_the_last_conjunct(parser):
    (sentence,) = parser.parse("They/PRP built/VBD and/CC then/RB sold/VBD the/DT boat/NN", "tagged")
    assert "shared the boat OBJ built" in shown(sentence)


def test_links_show_in_json_and_in_the_page(parser):
    (sentence,) = parser.parse("The/DT <b>/NN was/VBD sold/VBN", "tagged")
    link = {"kind": "passive", "fun": "OBJ", "head": 3, "word": 1, "start": 0, "end": 2}
    assert json.loads(jsonl.write(sentence))["links"] == [link]
    assert "<td>The &lt;b&gt;</td><td>OBJ</td><td>sold</td><td>passive</td>" in page.write(sentence)


def test_the_other_engine_gets_links_too():
    (sentence,) = Parser(engine="prules").parse("She/PRP tried/VBD to/TO sell/VB it/PRP", "tagged")
    assert shown(sentence) == ["control She SUBJ sell"]


TREEBANK = """
(S (NP-SBJ-1 (PRP She)) (VP (VBD tried) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB leave))))))
(S (NP-SBJ (PRP We)) (VP (VBD sold) (NP (NP (DT the) (NN boat)) (SBAR (WHNP-2 (WDT which))
    (S (NP-SBJ (PRP she)) (VP (VBD built) (NP (-NONE- *T*-2))))))))
"""


def test_the_scorer_wants_the_right_verb_function_and_antecedent(parser, tmp_path):
    (tmp_path / "gold.mrg").write_text(TREEBANK)
    trees = read_treebank(tmp_path / "gold.mrg")
    tags = [[leaf.label for leaf in tree.leaves()] for tree in trees]
    sentences = list(parser.pipe_tokens([tree.words() for tree in trees], tags))
    both = traces.INFINITIVE, traces.GAP
    assert traces.figures(traces.count(trees, sentences), *both) == (2, 100, 100, 100)
    gap = sentences[1].links[-1]
    for name, wrong in (("head", 1), ("fun", "SUBJ"), ("word", 0)):
        right = getattr(gap, name)
        setattr(gap, name, wrong)
        assert traces.figures(traces.count(trees, sentences), *both) == (2, 50, 50, 50)
        setattr(gap, name, right)


@pytest.mark.slow
def test_links_match_the_traces_of_the_treebank(shared):
    trees = read_treebank(shared / "data/wsj/wsj.dev.mrg")
    counts = traces.count(trees, Parser(packs=["wsj"]).pipe_tokens(tree.words() for tree in trees))
    gold, _, _, f1 = traces.figures(counts, traces.INFINITIVE, traces.GAP)
    assert gold > 350 and f1 >= 70


@pytest.mark.parametrize(("verb", "noun"), [("(VBP* close)", "ports"), ("(VBZ* closes)", "list")])
@pytest.mark.parametrize("attachment", ["high", "low"])
def test_agreement_chooses_the_antecedent(sentence_from, attachment, verb, noun):
    clause = f"(SBARW|NMOD (WHNP* (WDT* that)) (VPFINS|BODY (FV* {verb})))"
    high, low = (clause, "") if attachment == "high" else ("", clause)
    sentence = sentence_from(
        f"(GNP* (NP* (NN* list)) (PP|NMOD (P* (IN* of)) (GNP|PMOD (NP* (NNS* ports)) {low})) {high})"
    )
    add_links(sentence)
    assert [sentence.tokens[link.word].text for link in sentence.links] == [noun, noun]
