"""Reviewing one run, and comparing two."""

from rhframe.evaluation.diff import diff
from rhframe.evaluation.gold import Gold
from rhframe.evaluation.review import review
from rhframe.trees.treebank import parse_trees

LOW = "(VP (VB Eat) (NP (NP (NN {})) (PP (IN with) (NP (NNS nuts)))))"
HIGH = "(VP (VB Eat) (NP (NN {})) (PP (IN with) (NP (NNS nuts))))"


def golds_of(*trees):
    return [Gold.of(tree) for tree in parse_trees("".join(trees))]


def test_review_lists_the_worst_first(sentence_from):
    fine, tied, wrong = (sentence_from(HIGH.format(word)) for word in ("rice", "soup", "cake"))
    disliked = sentence_from("(VP (VB Sleep) (NP|OBJ|-1|unexpected-object (PRP it)))")
    broken = sentence_from("(NP (NN rain)) (IN of)")
    tied.ties, broken.complete = 9, False
    result = review([fine, tied, disliked, wrong, broken], golds_of(LOW.format("cake"), HIGH.format("rice")))
    assert [str(finding).splitlines() for finding in result.findings] == [
        ["5: rain of", "  no full parse [NP rain]"],
        [
            "4: Eat cake with nuts",
            "  wrong best parse: 1 of 9 brackets differ from the gold",
            "    missing [NP cake with nuts]",
        ],
        ["3: Sleep it", "  -1 [NP OBJ it] unexpected-object"],
        ["2: Eat soup with nuts", "  9 parses tie for the best score"],
    ]
    assert (result.sentences, result.compared) == (5, 2)


def test_diff_pairs_by_text_and_says_what_got_better_or_worse(sentence_from):
    first = [HIGH.format("gone"), HIGH.format("cake"), HIGH.format("soup"), LOW.format("rice")]
    second = [LOW.format("rice"), LOW.format("cake"), LOW.format("soup"), LOW.format("new")]
    golds = golds_of(LOW.format("cake"), HIGH.format("soup"))
    result = diff(*([sentence_from(tree) for tree in run] for run in (first, second)), golds)
    assert [str(change).splitlines() for change in result.changes] == [
        ["3: Eat soup with nuts", "  worse: wrong brackets 0 -> 1", "  + [NP soup with nuts]"],
        ["2: Eat cake with nuts", "  better: wrong brackets 1 -> 0", "  + [NP cake with nuts]"],
    ]
    assert result.summary() == (
        "1 the same, 1 worse, 1 better, 1 only in the first run, 1 only in the second run. "
        "F1 94.12 -> 94.74 on 2 gold sentences"
    )


def test_diff_sees_a_new_function_or_tag(sentence_from):
    before, after = sentence_from("(NP|OBJ (NN today))"), sentence_from("(NP|VMOD (RB today))")
    (change,) = diff([before], [after]).changes
    assert str(change).splitlines()[1:] == [
        "  - [NN today]",
        "  - [NP OBJ today]",
        "  + [NP VMOD today]",
        "  + [RB today]",
    ]
