"""The shipped lexicon and rules of English, and those of the domain packs."""

import functools
import random
from pathlib import Path

import pytest
from rhframe_english.lexicon import load_layers
from rhframe_english.shallow.labeller import analyse
from rhframe_english.shallow.labels import CATEGORIES, TAGS
from rhframe_english.text.normal import normal_form

from rhframe.shallow.rules import CHUNK, MULTIWORD
from rhframe.specs import Pack
from rhframe.trees.treebank import read_treebank

PACKS = Path(__file__).parents[3] / "packs"


@functools.cache
def layers(pack=""):
    return load_layers([Pack(pack, PACKS / pack / f"rhframe_{pack}")] if pack else [])


def entry(item, pack=""):
    return layers(pack).lexicon.entry(*item.rsplit("/", 1))


@pytest.mark.parametrize(
    "case",
    """went/VBD:go found/VBD:find found/VB:found hoping/VBG:hope hopping/VBG:hop singing/VBG:sing
    tries/VBZ:try dies/VBZ:die put/VBN:put boxes/NNS:box mice/NNS:mouse firemen/NNS:fireman
    Dogs/NNS:dog Paris/NNP:Paris happier/JJR:happy best/JJS:good 's/VBZ:be wo/MD:will n't/RB:not
    blorfed/VBD:blorf glomming/VBG:glom frobnicated/VBN:frobnicate
    species/NNS:species re-sold/VBN:re-sell""".split(),  # noqa: SIM905
)
def test_lemmas(case):
    item, lemma = case.split(":")
    assert entry(item).lemma == lemma


@pytest.mark.parametrize(
    ("pack", "item", "has", "lacks"),
    [
        ("", "gives/VBZ", "verb finite sg p3 takes:obj2 prep:to", "takes:that guessed"),
        ("", "slept/VBD", "past takes:none mostly-intransitive", "takes:obj2"),
        ("", "baked/VBD", "benefactive", "takes:obj2"),
        ("", "depends/VBZ", "prep:on prefers:on", "prep:in takes:obj"),
        ("", "persuade/VB", "takes:obj-to object-control", "takes:to"),
        ("", "tried/VBD", "takes:to subject-control", "raising"),
        ("", "seems/VBZ", "raising takes:pred", "subject-control"),
        ("", "were/VBD", "be aux pl", "takes:obj"),
        ("", "effects/NNS", "pl prefers:on", "prep:in"),
        ("", "fact/NN", "takes:that", "takes:to"),
        ("", "similar/JJ", "prefers:to", "prep:of"),
        ("", "bridge/NN", "landmark place class:noun.artifact", "person"),
        ("", "telescope/NN", "instrument", "place"),
        ("", "destruction/NN", "nominalisation event class:noun.act", "person"),
        ("", "Mary/NNP", "proper person", "place"),
        ("", "Paris/NNP", "place", "person"),
        ("", "Tuesday/NNP", "weekday time temporal", "month"),
        ("", "them/PRP", "pronoun accusative pl", "nominative"),
        ("", "blorfs/VBZ", "guessed takes:obj", "takes:none"),
        ("wsj", "slipped/VBD", "scalar prefers:to", "guessed"),
        ("wsj", "chairman/NN", "role person", "organisation"),
        ("biomedical", "BRCA1/NN", "symbol class:noun.substance", "person"),
        ("biomedical", "TGF-β/NN", "symbol", "person"),
        ("biomedical", "poly(A)/NN", "symbol", "person"),
        ("biomedical", "5-bromo-2-deoxyuridine/NN", "symbol", "person"),
        ("biomedical", "transfected/VBN", "prefers:with takes:obj", "guessed"),
    ],
)
def test_features(pack, item, has, lacks):
    features = entry(item, pack).features
    assert set(has.split()) <= features
    assert not set(lacks.split()) & features


def test_possible_tags():
    tags = layers().lexicon.tags
    assert [tags(word) for word in ("walks", "the", "zorbly")] == [("NNS", "VBZ"), ("DT",), ("RB",)]


def test_signatures_stay_as_the_shipped_tagger_learned_them():
    for pack in ("", "biomedical"):
        signature = layers(pack).lexicon.signature
        assert signature("studies") == ("NNS|VBZ", "NNS1", "noun.act")
        assert signature("Paris") == ("NNP", "NNP3", "name:noun.location")
        assert signature("re-elected") == ("~JJ|VBD", "~VBD2", "verb.social")
        assert signature("transfected") == ("?", "?", "?")


def test_any_string_has_an_entry_and_a_signature():
    rng = random.Random(4)
    pieces = ["#", "0", "a", "-", "re", "ing", "ed", "s", "ies", "İ", "ß", "\t", "\n", " ", "β", "dog", "e"]
    lexicon = layers("biomedical").lexicon
    for _ in range(3000):
        word = "".join(rng.choices(pieces, k=rng.randint(0, 4)))
        features = lexicon.entry(word, rng.choice(TAGS)).features
        assert sum(name.startswith("class:") for name in features) <= 1
        assert len(lexicon.signature(word)) == 3 and lexicon.tags(word)


def test_every_category_of_the_chunker_has_heads():
    assert layers().categories == set(CATEGORIES)


@pytest.mark.parametrize(
    ("pack", "sentence", "kind", "span"),
    [
        ("", "ask/VB Dr./NNP Okoro/NNP", "multiwords", ("", 1, 3)),
        ("", "late/JJ because/IN of/IN fog/NN", "offered", ("P", 1, 3)),
        ("", "sold/VBD hats/NNS last/JJ week/NN", "offered", ("NP", 2, 4)),
        ("wsj", "for/IN about/IN $/$ 7/CD million/CD ./.", "multiwords", ("QP", 1, 5)),
        ("wsj", "9/CD cents/NNS a/DT share/NN ./.", "forced", ("NP", 2, 4)),
        ("wsj", "rose/VBD 3/CD %/NN to/TO $/$ 5/CD", "offered", ("NP", 1, 3)),
        ("biomedical", "of/IN TGF/NN -/HYPH β/NN", "multiwords", ("", 1, 4)),
        ("biomedical", "in/IN Figure/NN 2A/NN", "multiwords", ("", 1, 3)),
        ("biomedical", "with/IN 5/CD mM/NN", "multiwords", ("", 1, 3)),
        ("legal", "under/IN Article/NNP 6/CD §/NN 1/CD", "multiwords", ("", 1, 5)),
        ("legal", "in/IN 441/CD F./NNP 3d/CD 284/CD", "multiwords", ("", 1, 5)),
        ("legal", "under/IN 18/CD U.S.C./NNP §/NN 1030(a)(4)/CD", "multiwords", ("", 1, 5)),
        ("legal", "on/IN 3/CD May/NNP 1999/CD the/DT court/NN", "forced", ("NP", 1, 4)),
        ("legal", "held/VBD ,/, inter/FW alia/FW ,/,", "forced", ("ADV", 2, 4)),
    ],
)
def test_spans(pack, sentence, kind, span):
    items = sentence.split()
    found = layers(pack).apply([i.split("/")[0] for i in items], [entry(i, pack) for i in items], True)
    assert span in getattr(found, kind)


def test_a_tag_rule_corrects_a_tag():
    items = ["did/VBD", "the/DT", "bus/NN", "stop/NN", "?/."]
    entries = [entry(item) for item in items]
    layers().apply([item.split("/")[0] for item in items], entries, True)
    assert entries[3].tag == "VB"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pack", "treebank"),
    [("", "open/masc.train.mrg"), ("wsj", "wsj/wsj.train.mrg"), ("biomedical", "open/craft.train.mrg")],
)
def test_binding_rules_agree_with_the_treebanks(shared, pack, treebank):
    verdicts = {}
    for gold in map(analyse, read_treebank(shared / "data" / treebank)[:5000]):
        words = [normal_form(word) for word in gold.words]
        entries = [layers(pack).lexicon.entry(*pair) for pair in zip(words, gold.tags, strict=True)]
        cuts = {gap for chunk in gold.chunks for gap in chunk[1:]}
        for match in layers(pack).matches(words, entries):
            if match.rule.layer in (MULTIWORD, CHUNK):
                right = cuts.isdisjoint(range(match.start + 1, match.end))
                if match.rule.layer == CHUNK:
                    right = (match.rule.label, match.start, match.end) in gold.chunks
                verdicts.setdefault(match.rule.where, []).append(right)
    assert len(verdicts) > 10
    assert [where for where, found in verdicts.items() if found.count(False) > 2 + len(found) / 33] == []


def test_the_example_in_the_manual_works(tmp_path):
    page = (PACKS.parent / "docs" / "shallow-rules.md").read_text(encoding="utf-8")
    (tmp_path / "shallow").mkdir()
    (tmp_path / "shallow" / "cooking.rules").write_text(page.split("```")[1])
    cooking = load_layers([Pack("cooking", tmp_path)])
    words, tags = ["Brown", "the", "udon", "to", "taste", "."], ["NNP", "DT", "NN", "TO", "VB", "."]
    entries = [cooking.lexicon.entry(*pair) for pair in zip(words, tags, strict=True)]
    assert cooking.apply(words, entries, True).forced == [("ADV", 3, 5)]
    assert entries[0].tag == "VB" and "food" in entries[2].features
