import pytest
from rhframe_english.penn.texttree import texttree_brackets

from rhframe.errors import InputError
from rhframe.evaluation.evaluate import evaluate_parses
from rhframe.evaluation.gold import read_gold
from rhframe.formats import texttree
from rhframe.results import Reading
from rhframe.trees.texttrees import parse_texttrees
from rhframe.trees.treebank import penn_tree

# The shape of the example in the RH paper.
SURVEY = """(S (NP (NP (DT A) (JJ quick) (NN survey)) (PP (IN of) (NP (JJ old) (NNS maps)))
    (PP (IN by) (NP (NN drone)))) (VP (MD can) (VP (VB reveal) (NP (VBN buried) (NNS roads)))) (. .))"""
LAYOUTS = {
    "the paper's": (SURVEY, "A quick survey|    of old maps|    by drone|can reveal|    buried roads ."),
    "verb group": (
        """(S (NP (PRP It)) (VP (VBZ has) (RB not) (ADVP (RB yet))
        (VP (VBN shut) (PRT (RP down)) (ADVP (RB here)))))""",
        "It|has not yet shut down|    here",
    ),
    "base phrase": (
        """(NP (NP (NP (NNP Ann) (POS 's)) (ADJP (ADJP (RB very) (JJ old)) (CC and) (ADJP (JJ red))) (NN car))
        (PP (IN in) (NP (NP (DT a) (NN shed)) (PP (IN by) (NP (PRP us))))))""",
        "Ann 's very old and red car|    in a shed|        by us",
    ),
    "coordination": (
        """(VP (VB Pack) (NP (NP (NNS maps) (CC and) (NNS pens)) (, ,)
        (NP (NN tea)) (CC or) (NP (DT a) (NN tent))))""",
        "Pack|    +|        maps and pens ,|        tea|        ~ or|        a tent",
    ),
    "clauses": (
        """(S (`` ``) (S (NP (PRP I)) (VP (VBP know) (SBAR (IN that) (S (NP (PRP it)) (VP (VBD fell))))))
        (, ,) ('' '') (NP (PRP she)) (VP (VBD said)))""",
        "+|    `` I|    know|        that|            it|            fell , ''|she|said",
    ),
    "fragments": ("(FRAG (NP (NN rain)) (IN of) (VP (VBD fell)))", "rain|~ of|fell"),
    "words like marks": (
        "(FRAG (NP (# #) (CD 5)) (X (SYM =)) (X (SYM +)) (X (SYM ~)) (X (SYM \\ )))",
        "\\# 5|\\=|\\+|\\~|\\\\",
    ),
    "punctuation alone": ("(. ?)", "~ ?"),
}


@pytest.mark.parametrize(("tree", "lines"), LAYOUTS.values(), ids=LAYOUTS)
def test_lines_and_their_way_back(sentence_from, tree, lines):
    sentence = sentence_from(tree)
    text = texttree.write(sentence)
    assert text.splitlines()[1:-1] == lines.split("|")
    (read,) = parse_texttrees(texttree.header() + text)
    assert read.tokens == [token.text for token in sentence.tokens]
    assert read.brackets == texttree_brackets(penn_tree(sentence.tree, sentence.tokens))


def test_an_edited_file_is_gold(sentence_from, tmp_path):
    sentence = sentence_from(SURVEY)
    sentence.alternatives = [Reading(sentence_from(SURVEY.replace("(VP", "(FRAG")).tree, 0, [])]
    path = tmp_path / "edited.txt"
    text = texttree.header() + texttree.write(sentence)
    path.write_text(text.replace("\n    by drone", "\n\t\tby  drone "), encoding="utf-8-sig", newline="\r\n")
    (gold,) = read_gold(path)
    assert (gold.partial, gold.tags) == (True, None)
    assert [bracket[1:] for bracket in gold.brackets] == [(0, 8), (3, 8), (6, 8), (8, 12), (10, 12)]
    figures = evaluate_parses([gold], [sentence]).figures()
    assert figures["texttree_f1"] == 80
    assert "labelled_f1" not in figures


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    by drone", "    by plane", "5: 'plane' stands in place of 'drone' of the sentence on line 2"),
        ("    buried roads .", "    buried roads . Yes", "7: 'Yes' comes after the last word"),
        ("\n    buried roads .", "", "6: the lines end before 'buried'"),
        ("    by drone", "     by drone", "5: bad indent of 5 spaces"),
        ("    of old", "        of old", "4: bad indent: .* at most 4 spaces"),
        ("\ncan reveal", "\n+\ncan reveal", r"6: nothing is indented under this '\+'"),
        ("= A", "A", "2: a sentence starts with a line of '='"),
        ("texttree 1", "texttree 2", "1: TextTree version 2, .* Upgrade"),
        ("# rh texttree 1", "", "2: the header is missing"),
    ],
    ids=range(9),
)
def test_a_slip_is_reported_with_its_line(sentence_from, old, new, message):
    text = "# rh texttree 1\n" + texttree.write(sentence_from(SURVEY))
    with pytest.raises(InputError, match=f"^a.texttree:{message}"):
        parse_texttrees(text.replace(old, new), "a.texttree")


def test_all_of_wsj_dev_reads_back_unchanged(shared, tmp_path):
    golds = read_gold(shared / "data/wsj/wsj.dev.mrg")
    wanted = [texttree_brackets(gold.tree) for gold in golds]
    lines = [texttree.header()]
    for gold, brackets in zip(golds, wanted, strict=True):
        lines += ["= " + " ".join(gold.tokens), *texttree.lines(gold.tokens, brackets)]
    (tmp_path / "dev.texttree").write_text("\n".join(lines), encoding="utf-8")
    read = read_gold(tmp_path)
    assert [gold.brackets for gold in read] == wanted
    assert evaluate_parses(read, [gold.tree for gold in golds]).figures()["texttree_exact"] == 100
