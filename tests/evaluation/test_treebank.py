import gzip

import pytest

from rhframe.errors import InputError
from rhframe.evaluation.gold import read_gold
from rhframe.formats import ptb
from rhframe.trees.treebank import parse_trees, penn_tree, read_treebank

AS_DISTRIBUTED = """\
*x*   Copyright (C) 1990 Somebody   *x*
# a comment (with a bracket

( (S (NP-SBJ-1 (NNP Zoë) )
    (VP (VBD paid)
      (NP (-NONE- *T*-2) )
      (NP=3 (-LRB- -LRB-) (CD 1\\/2) (-RRB- -RRB-) ))
    (. .) ))
(TOP (INTJ (UH Oh))) (TOP (INTJ (UH No)))
"""


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_a_file_as_people_have_it(tmp_path, encoding, newline):
    path = tmp_path / "a.mrg"
    path.write_text(AS_DISTRIBUTED, encoding=encoding, newline=newline)
    first, *others = read_gold(path)
    assert first.tokens == ["Zoë", "paid", "(", "1/2", ")", "."]
    assert first.tags == ["NNP", "VBD", "-LRB-", "CD", "-RRB-", "."]
    assert first.brackets == [("S", 0, 5), ("NP", 0, 1), ("VP", 1, 5), ("NP", 2, 5)]
    assert not first.partial
    assert [gold.line for gold in [first, *others]] == [4, 9, 9]


def test_a_folder_is_read_in_order_without_other_files(tmp_path):
    (tmp_path / "01").mkdir()
    (tmp_path / "01" / "b.MRG").write_text("(X (NN first))")
    (tmp_path / "02.mrg.gz").write_bytes(gzip.compress(b"(X (NN second))"))
    (tmp_path / "README").write_text("Not a tree.")
    assert [tree.words() for tree in read_treebank(tmp_path)] == [["first"], ["second"]]


def test_nothing_to_read_is_an_error(tmp_path):
    with pytest.raises(InputError, match="no file in this folder ends in"):
        read_gold(tmp_path)
    (tmp_path / "a.mrg").write_text("( (S (-NONE- *)))")
    with pytest.raises(InputError, match="no sentences"):
        read_gold(tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (NN a)\n(S (NN b))", "2: the tree that starts here never ends"),
        ("(S\n(NN a)))", r"3: this '\)' closes nothing"),
        ("(NP the dog)", "2: the word 'dog' has no tag"),
        ("(S (NN a)\n b)", "3: the word 'b' has no tag"),
        ("(S a (NN b))", "2: the word 'a' is followed by"),
        ("(S (NN))", r"2: \(NN\) lacks a tag or a word"),
        ("The dog barked.", "2: 'The' stands outside any tree"),
        ("(S " * 5000, "2: .* nested more than"),
    ],
    ids=range(8),
)
def test_a_fault_is_reported_with_its_line(text, message):
    with pytest.raises(InputError, match=f"^a.mrg:{message}"):
        list(parse_trees("(S (NN fine))\n" + text, "a.mrg"))


def test_a_parse_has_the_shape_that_ptb_writes(sentence_from):
    sentence = sentence_from("(S (GNP (NP (DT a) (NN dog))) (VP (VBD ran)))")
    sentence.tree.children[0].children[0].penn = ()
    sentence.tree.children[0].penn = ("SBAR", "S")
    assert [penn_tree(sentence.tree, sentence.tokens)] == list(parse_trees(ptb.write(sentence)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(NP (NNP New\xa0York) (CD 5\u202f000))", ["New\xa0York", "5\u202f000"]),
        ("(NP (NN f-LRB-x-RRB-) (SYM :-RRB-) (NN a-LSB-1-RSB-))", ["f(x)", ":)", "a[1]"]),
        (r"(NP (NN f\(x\)) (SYM \)) (NN a))", ["f(x)", ")", "a"]),
        (r"(NP (SYM \) (NN C:\ ) (NN a\/b))", ["\\", "C:\\", "a/b"]),
    ],
)
def test_words_are_read_as_they_were_typed(text, words):
    assert [tree.words() for tree in parse_trees(text)] == [words]


@pytest.mark.parametrize("format", ["ptb", "texttree"])
def test_the_deepest_parse_can_be_scored(run_rh, tmp_path, sentence_from, format):
    from rhframe.formats import texttree
    from rhframe.results import Node

    sentence = sentence_from("(S " + "(NN a) " * 500 + ")")
    *others, node = sentence.tree.children[0].children
    for leaf in reversed(others):
        node = Node("GNP", "", False, leaf.start, 500, [leaf, node])
        node.penn = ("SBAR", "S", "NP")
    sentence.tree.children = [node]
    (tmp_path / "deep.mrg").write_text(ptb.write(sentence))
    (tmp_path / "deep.texttree").write_text(texttree.header() + texttree.write(sentence))
    gold = "deep.mrg" if format == "ptb" else "deep.texttree"
    assert '"texttree_f1": 100' in run_rh("eval", gold, "--parsed", "deep.mrg", "--json").stdout
