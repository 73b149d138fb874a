"""The four layers, on a language of a few words."""

import random
import re

import pytest

from rhframe.errors import GrammarError
from rhframe.shallow.layers import Layers
from rhframe.shallow.lexicon import CACHE_SIZE, Dictionary, Lexicon
from rhframe.shallow.rule_reader import add_rules, read_rules
from rhframe.shallow.rules import RuleSet

BASE = """format 1
tagset => A B N V <,>
heads NP right => N
heads NP left => A B
every N => +noun
"""


class Plain(Dictionary):
    def analyse(self, word, tag):
        return word.lower().removesuffix("s"), frozenset({"guessed", "class:old"})

    def known_tags(self, word):
        return []

    def guessed_tags(self, word):
        return ("N",)


def layers_of(*files):
    rules = RuleSet()
    add_rules(rules, BASE, "base", 0)
    for strength, text in enumerate(files):
        add_rules(rules, "format 1\n" + text, "my.rules", strength)
    return Layers(Lexicon(Plain(), rules), rules)


def run(layers, sentence, retag=True):
    pairs = [item.split("/") for item in sentence.split()]
    entries = [layers.lexicon.entry(word, tag) for word, tag in pairs]
    return layers.apply([word for word, _ in pairs], entries, retag), entries


def test_a_word_rule_changes_features_and_lemma_under_its_test():
    lexicon = layers_of("word geese : N => =goose +pl\nlemma goose => +bird +class:new -noun").lexicon
    entry = lexicon.entry("Geese", "N")
    assert (entry.word, entry.lemma, entry.features) == ("geese", "goose", {"pl", "bird", "class:new"})
    assert lexicon.entry("geese", "V").features == {"guessed", "class:old"}


def test_a_capital_matches_only_itself_and_an_expression_the_whole_word():
    lexicon = layers_of("word US => +land\nword /p\\d+/ => +gene").lexicon
    assert [("land" in lexicon.entry(word, "N").features) for word in ("US", "us")] == [True, False]
    assert [("gene" in lexicon.entry(word, "N").features) for word in ("p53", "p53x")] == [True, False]


def test_the_later_rule_wins_in_the_lexicon():
    lexicon = layers_of("word x => A +one\nword y : B => +two", "word /x/ => N V -one").lexicon
    assert [lexicon.fixed_tags(word) for word in "xy"] == [("N", "V"), ()]
    assert [lexicon.tags(word) for word in "xyz"] == [("N", "V"), ("B",), ("N",)]
    assert "one" not in lexicon.entry("x", "N").features


def test_entries_are_shared_until_the_cache_is_full():
    lexicon = layers_of().lexicon
    first = lexicon.entry("x", "N")
    assert lexicon.entry("x", "N") is first
    assert lexicon.enriched(first, frozenset({"a"})) is lexicon.enriched(first, frozenset({"a"}))
    for number in range(CACHE_SIZE):
        lexicon.entry(str(number), "N")
    again = lexicon.entry("x", "N")
    assert again is not first and again.features == first.features


def test_each_layer_sees_what_the_one_before_did():
    layers = layers_of("tag the [ V ] => N\nmultiword N N => QP +name\nchunk the +name+ => NP")
    found, entries = run(layers, "the/A run/V way/N ends/V")
    assert [entry.tag for entry in entries] == ["A", "N", "N", "V"]
    assert (found.retagged, found.multiwords, found.forced) == ([1], [("QP", 1, 3)], [("NP", 0, 3)])


def test_given_tags_stay():
    found, entries = run(layers_of("tag the [ V ] => N"), "the/A run/V", retag=False)
    assert (found.retagged, entries[1].tag) == ([], "V")


def test_the_longer_match_wins_unless_the_other_is_of_a_stronger_pack():
    short, long = "multiword a b => X\n", "multiword a b c => Y\n"
    assert run(layers_of(short + long), "a/A b/A c/A")[0].multiwords == [("Y", 0, 3)]
    assert run(layers_of(long, short), "a/A b/A c/A")[0].multiwords == [("X", 0, 2)]


def test_chunks_cut_no_multiword_and_offers_overlap_no_forced_chunk():
    layers = layers_of(
        "multiword a b => _\nchunk b c => NP\nchunk d => NP\noffer c d => NP\noffer a b c => NP"
    )
    found, _ = run(layers, "a/A b/A c/A d/A")
    assert (found.forced, found.offered) == ([("NP", 3, 4)], [("NP", 0, 3)])


@pytest.mark.parametrize(
    ("pattern", "spans"),
    [
        ("^ _", [(0, 1)]),
        ("[ N ] <,> $", [(3, 4)]),
        ('"Big" _', [(0, 2)]),
        ("=dog", [(1, 2)]),
        ("+noun&!dogs|cats", [(3, 4)]),
        ("A? N V", [(0, 3)]),
        ("/b.*/ [ _+ ]", [(3, 5)]),
        ("@pet", [(1, 2)]),
    ],
)
def test_what_a_pattern_matches(pattern, spans):
    layers = layers_of(f"define pet => dogs cats\noffer {pattern} => NP")
    found, _ = run(layers, "Big/A dogs/N bite/V men/N ,/,")
    assert [span[1:] for span in found.offered] == spans


def test_patterns_match_where_regular_expressions_do():
    rng = random.Random(2)
    for _ in range(300):
        items = [rng.choice("AB") + rng.choice(["", "", "?", "*", "+"]) for _ in range(3)]
        items.insert(rng.randrange(4), "N")
        tags = "".join(rng.choices("AABBN", k=9))
        found, _ = run(layers_of(f"offer {' '.join(items)} => NP"), " ".join(f"w/{tag}" for tag in tags))
        expression = re.compile("".join(items))
        assert bool(found.offered) == bool(expression.search(tags))
        assert all(expression.fullmatch(tags, start, end) for _, start, end in found.offered)


def test_heads_are_sought_line_by_line_and_a_later_file_replaces_them():
    layers = layers_of()
    assert [layers.head("NP", list(tags), 0, 3) for tags in ("NNA", "VBA", "VVV")] == [1, 1, -1]
    assert layers.may_head("NP", "B") and not layers.may_head("XP", "N")
    assert not layers_of("heads NP left => V").may_head("NP", "N")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wrod a => +b", "2:1: `wrod` begins no rule"),
        ("word a\u200b => +b", "2:7: an invisible character, U+200B"),
        ("word a", "2:7: a rule needs ` => `"),
        ("word a => +b\n  word c => +d", "3:10: a second `=>`"),
        ("word a\n  # note\n  b => Z", "4:8: Z is not a tag"),
        ("word a => plural", "2:11: `plural` cannot be a result"),
        ("word a : N => V", "2:15: `V` cannot be a result"),
        ("word /(/ => +b", "2:6: /(/ is not a valid regular expression"),
        ("tag a|Paris => N", "2:7: Paris is not a tag. Put a word with capitals in quotes"),
        ("tag a => N V", "2:10: a rule gives only one"),
        ("chunk a => VP", "2:12: VP is not a chunk category"),
        ("chunk @x => NP", "2:7: @x is not defined"),
        ("chunk a | b => NP", "2:9: expected a word"),
        ("chunk [ a => NP", "2:7: a pattern may have one `[`"),
        ("chunk a [ b? ] => NP", "2:7: the pattern, or its part in [ ], needs a word"),
        ("chunk a _* _* _* _* => NP", "2:18: the pattern has too many"),
        ("heads NP up => N", "2:10: expected categories"),
        ("define x => !a", "2:13: a definition lists alternatives"),
    ],
)
def test_a_mistake_is_reported_with_its_place(text, message):
    with pytest.raises(GrammarError, match=re.escape("my.rules:" + message)):
        layers_of(text)


@pytest.mark.parametrize(("text", "message"), [("word a => +b", "format 1"), ("format 2", "Upgrade")])
def test_the_format_is_checked(text, message):
    with pytest.raises(GrammarError, match=message):
        add_rules(RuleSet(), text, "my.rules", 0)


def test_files_from_windows_are_read_and_hidden_ones_are_not(tmp_path):
    (tmp_path / "a.rules").write_bytes("format 1\r\nword cafe\u0301 => +x\r\n".encode("utf-16"))
    (tmp_path / "._a.rules").write_bytes(b"\0\5junk")
    assert list(read_rules([tmp_path, tmp_path / "absent"]).by_word) == ["café"]


def test_a_damaged_file_is_refused_clearly_or_runs():
    rng = random.Random(3)
    text = (
        'define d => a "B" =c\nword a /b+/ "#" : N|V => +x -y =z\nlemma a => +x\nword b => N\nevery V => +v\n'
        "tag ^ @d [ A|B&!+x ] <,>? => N\nmultiword a+ /b/ => QP +x\nchunk _ N* $ => NP\nheads NP left => N\n"
    )
    pieces = [*' \n[]^$|&!?*+/"<>@=:#_\\(é\0', " => ", " [ ", "N", "a"]
    assert layers_of(text).lexicon.fixed_tags("b") == ("N",)
    refused = 0
    for _ in range(1500):
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(["", *pieces]) + text[at + rng.randint(0, 2) :]
        try:
            layers = layers_of(damaged)
        except GrammarError as error:
            assert re.match(r"my\.rules:\d+:\d+: ", str(error))
            refused += 1
            continue
        found, _ = run(layers, "a/A b/B a/N b/V ,/,")
        assert all(0 <= start < end <= 5 for _, start, end in found.multiwords + found.forced + found.offered)
    assert 300 < refused < 1400
