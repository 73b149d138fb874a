"""Which fixes are offered for a wish, and that each works when it is pasted.

A test asks for whichever reading the parser does not give, so that none rests on an error of the model.
"""

import pickle
import random
import re
import tomllib

import pytest

from rhframe import InputError, Parser, Remedy, RhError, Wish
from rhframe.evaluation import shallow_checks
from rhframe.formats import ptb
from rhframe.formats.captions import nodes
from rhframe.preference.examples import check_examples

SPOON = "She ate a soup with a spoon."
ORDER = ["lexicon", "tag", "chunk", "hint", "rule", "correction"]
ATTACHMENTS = [
    ("The vet treated [six ewes with orf].", "with orf"),
    ("We bought [tickets for the concert].", "for the concert"),
    ("They found [a crack in the wall].", "in the wall"),
    ("She saw [the man with the telescope].", "with the telescope"),
    ("He read [the letter on the table].", "on the table"),
    ("We need [a room for the night].", "for the night"),
    ("They opened [a shop in the village].", "in the village"),
    ("I met [a friend from school].", "from school"),
]


def diagnosis(parser, text, want):
    (explanation,) = parser.explain(text, want)
    return explanation.diagnosis


def the_other_way(parser, marked):
    """The sentence, and the wish for or against its marked phrase that its parse does not meet."""
    text, words = re.sub(r"[][]", "", marked), re.search(r"\[.*\]", marked)[0]
    found = diagnosis(parser, text, words)
    want = f"no-phrase: {words}" if found.cause == "present" else words
    return text, want, diagnosis(parser, text, want) if found.cause == "present" else found


def shallow(*lines):
    return [Remedy("shallow rule", "\n".join(["format 1", *lines, ""]))]


def guards(found):
    texts = [one.text for fix in found.fixes for one in fix.remedies if one.kind == "rule"]
    return " ".join(" ".join(rule["when"].values()) for text in texts for rule in tomllib.loads(text)["rule"])


@pytest.fixture(scope="module")
def attachments(parser):
    return [the_other_way(parser, marked) for marked, _ in ATTACHMENTS]


def test_fixes_come_smallest_first_and_a_close_call_gets_a_hint(attachments):
    kinds = [[fix.kind for fix in found.fixes] for _, _, found in attachments]
    assert all(own == sorted(set(own), key=ORDER.index) and own[-1] == "correction" for own in kinds)
    assert ["hint", "rule", "correction"] in kinds
    assert sum("rule" in own for own in kinds) >= len(kinds) - 2


def test_every_fix_works_when_pasted(attachments, write_pack):
    text, want, found = next(one for one in attachments if one[2].fixes[0].kind == "hint")
    for fix in found.fixes:
        folder = write_pack(name=fix.kind)
        for remedy in fix.remedies:
            (folder / remedy.file).parent.mkdir(exist_ok=True)
            (folder / remedy.file).write_text(remedy.text, encoding="utf-8")
        fixed = Parser(packs=[folder], corrections=list(folder.glob("*.corrections")))
        assert diagnosis(fixed, text, want).cause == "present"
        assert ptb.write(fixed.parse(text)[0]) == ptb.write(fix.sentence)
        assert not list(
            check_examples(fixed, [rule for rule in fixed.pipeline.rules if rule.pack == fix.kind])
        )


def test_a_function_can_be_asked_for(parser, nodes_of):
    now = {words: node.fun for words, node, _ in nodes_of(parser.parse(SPOON)[0])}["with a spoon"]
    other = "NMOD" if now == "VMOD" else "VMOD"
    assert diagnosis(parser, SPOON, f"{now}: [with a spoon]").cause == "present"
    found = diagnosis(parser, SPOON, f"function {other}: [with a spoon]")
    assert found.wishes == [Wish("function", other, 4, 7)] and len(found.fixes) > 1
    for fix in found.fixes:
        (sentence,) = parser.with_remedies(fix.remedies).parse(SPOON)
        assert ("with a spoon", other) in [(words, node.fun) for words, node, _ in nodes_of(sentence)]


def test_an_unknown_word_gets_a_lexicon_entry_first(parser):
    text = "The snorv engine stalled."
    tag = "JJ" if parser.parse(text)[0].tokens[1].tag != "JJ" else "NN"
    found = diagnosis(parser, text, f"tag {tag}: [snorv]")
    assert (found.cause, [fix.kind for fix in found.fixes]) == ("tag", ["lexicon", "tag", "correction"])
    assert f"\nword snorv => {tag}\n" in found.remedies[0].text
    fixed = parser.with_remedies(found.fixes[0].remedies)
    assert fixed.parse("I like a snorv.")[0].tokens[3].tag == tag
    assert not list(shallow_checks.check(fixed, [one.rule for one in fixed.explain(text)[0].shallow][-1:]))


def test_a_known_word_gets_a_tag_rule_that_names_no_neighbour(parser):
    text = "Mary bought a light jacket."
    tag = "NN" if parser.parse(text)[0].tokens[3].tag != "NN" else "JJ"
    first = diagnosis(parser, text, Wish("tag", tag, 3, 4)).fixes[0]
    assert first.kind == "tag" and f"\ntag DT [ light ] NN => {tag}\n" in first.remedies[0].text


def test_a_shallow_rule_that_is_to_blame_is_named(parser):
    spoilt = parser.with_remedies(shallow("word barked => NN"))
    found = diagnosis(spoilt, "The dog barked loudly.", "VP: [barked loudly]")
    assert (found.cause, found.blamed.id) == ("shallow rule", "fixes.rules:2")
    assert "word barked => NN" in found.reason and found.fixes


@pytest.mark.parametrize(
    "marked",
    [
        "Mary saw [Smith with Jones].",
        "We sent [it to them].",
        "They paid [40 for 12].",
        "It is [a gift for me].",
    ],
)
def test_no_rule_names_a_name_a_pronoun_a_number_or_an_auxiliary(parser, marked):
    _, _, found = the_other_way(parser, marked)
    assert found.fixes[-1].kind == "correction"
    texts = [one.text for fix in found.fixes for one in fix.remedies if one.kind == "shallow rule"]
    patterns = [line for text in texts for line in text.splitlines() if "=>" in line]
    named = re.findall(r"[a-z0-9]+", " ".join([guards(found), *patterns]))
    assert not {"mary", "smith", "jones", "it", "them", "me", "i", "they", "40", "12", "be"} & {*named}


def test_a_parser_with_remedies_leaves_the_first_alone_and_can_be_pickled(parser, attachments):
    text, want, found = attachments[0]
    before = ptb.write(parser.parse(text)[0])
    fixed = parser.with_remedies(found.fixes[0].remedies).with_remedies(shallow("word snorv => FW"))
    for one in (fixed, pickle.loads(pickle.dumps(fixed))):
        assert diagnosis(one, text, want).cause == "present"
        assert one.parse("A snorv sank.")[0].tokens[1].tag == "FW"
    assert fixed.explain(text)[0].rivals is not None
    assert ptb.write(parser.parse(text)[0]) == before


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("rule", "[[rule]]\nid = 3", r"^rules/fixes.toml:1: "),
        ("shallow rule", "format 1\ntag x => ZZ", r"^shallow/fixes.rules:2:"),
        ("correction", "# rh corrections 1\nwhat", r"^fixes.corrections:2: "),
        ("hint", "", "one of the kinds"),
    ],
)
def test_a_bad_remedy_is_named_with_its_line(parser, kind, text, message):
    with pytest.raises(RhError, match=message):
        parser.with_remedies([Remedy(kind, text)])


def test_a_remedy_is_added_to_a_file_without_a_second_header():
    (first,), (second,) = shallow("word a => DT"), shallow("word b => NN")
    assert second.added_to(first.added_to("")) == "format 1\nword a => DT\n\nword b => NN\n"
    assert second.added_to("# mine\n") == "# mine\n\nformat 1\nword b => NN\n"


@pytest.mark.parametrize(
    ("want", "message"),
    [
        ("function NMODD: [with a spoon]", "Did you mean 'NMOD'"),
        ("function: [a soup]", "function is missing"),
        ("tag ZZZ: [soup]", "no tag 'ZZZ'.*NN"),
        ("tag NN: [a soup]", "one word"),
        (["[a soup]", "no-phrase: [a soup]", "[ate a soup]", "tag VB: [soup]"], "must and must not"),
        (Wish("phrase", "", 3, 2), "covers no words"),
        (Wish("phrase", "", 3, 99), "is in no sentence"),
        (Wish("clause", "", 0, 2), "no wish 'clause'"),
        ([3], "a string or a Wish"),
    ],
)
def test_a_wish_that_cannot_be_used(parser, want, message):
    with pytest.raises(InputError, match=message):
        parser.explain(SPOON, want)


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_wished_is_met_by_each_fix(parser, seed):
    chance = random.Random(seed)
    text = "Wow![sic] Tom's dog didn't eat #2, \"so\" we left."
    segment = parser.segments(text, "lines")
    count = len(segment[0].tokens)
    for _ in range(4):
        start = chance.randrange(count - 1)
        kind, label = chance.choice([("phrase", ""), ("no-phrase", ""), ("function", "OBJ"), ("tag", "NN")])
        wish = Wish(kind, label, start, start + 1 if kind == "tag" else chance.randint(start + 1, count))
        (explanation,) = parser.explain_segments(segment, wish)
        assert "Wanted: " in str(explanation)
        for fix in explanation.diagnosis.fixes:
            (again,) = parser.with_remedies(fix.remedies).explain_segments(segment, wish)
            assert again.diagnosis.cause == "present", fix
            assert all(sum(c.head for c in n.children) == 1 for n in nodes(again.sentence.tree) if n.children)


def test_the_columns_are_explained_once(run_rh):
    shown = run_rh("explain", "--text", "It sank. We swam.").stdout
    assert shown.count("Higher is better") == 1 and shown.count("verdict learned chunker\n") == 2
    assert all(f"\n  {column}  " in shown for column in ("verdict", "learned", "chunker"))
