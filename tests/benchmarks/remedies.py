"""Whether the first fix that `rh explain` offers mends its sentence, and what it does to other text.

    python tests/benchmarks/remedies.py $DATA/genres/review.dev.mrg

The first 30 wrong parses among the odd sentences are each explained, with the fixes before them in force.
The even sentences are parsed before and after. The exit status is 1 if a parse is not fixed, or F1 falls.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from rhframe import InputError, Parser, Wish
from rhframe.evaluation.gold import read_gold
from rhframe.evaluation.scores import Tally, compare
from rhframe.trees.treebank import penn_tree


def compared(parser, golds):
    parses = parser.pipe_tokens(gold.tokens for gold in golds)
    return [compare(gold, penn_tree(one.tree, one.tokens)) for gold, one in zip(golds, parses, strict=True)]


def tally(comparisons):
    total = Tally()
    for one in comparisons:
        total.add(one)
    return total


def wishes_of(comparison, every):
    """For the longest missing phrase or, if none is missing, against the longest extra one. Or for all."""

    def listed(kind, own, other):
        brackets = sorted(set(own) - set(other), key=lambda one: (one[1] - one[2], one))
        return [Wish(kind, label, start, end) for label, start, end in brackets]

    gold, parsed = comparison.gold, comparison.parsed
    wishes = listed("phrase", gold, parsed) + listed("no-phrase", parsed, gold)
    return wishes if every else wishes[:1]


def diagnosis(parser, gold, wishes):
    (explanation,) = parser.explain_segments(parser.token_segments([(gold.tokens, None)]), wishes)
    return explanation.diagnosis


def main():
    options = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    options.add_argument("gold", type=Path)
    options.add_argument(
        "--every", action="store_true", help="Ask for all of a parse's wrong brackets at once."
    )
    options.add_argument("--pack", action="append", default=[])
    options.add_argument("--count", type=int, default=30)
    options.add_argument("--first", type=int, default=None, help="Use only so many sentences of the file.")
    options.add_argument(
        "--show", action="store_true", help="Print each fix, and the other sentences that change."
    )
    given = options.parse_args()
    golds = read_gold(given.gold)[: given.first]
    plain = parser = Parser(packs=given.pack)
    mended, others = [], golds[1::2]
    kinds = Counter()
    for gold in golds[::2]:
        wishes = wishes_of(compared(parser, [gold])[0], given.every)
        try:
            found = diagnosis(parser, gold, wishes) if wishes else None
        except InputError as error:
            print(f"{gold.place}: left out: {error}", file=sys.stderr)
            continue
        if found is None or found.cause == "present":
            continue
        mended.append((gold, wishes))
        kinds[found.fixes[0].kind if found.fixes else "none"] += 1
        for fix in found.fixes[:1]:
            parser = parser.with_remedies(fix.remedies)
            if given.show:
                print(f"# {found.reason}", *(remedy.text for remedy in fix.remedies), sep="\n")
        if len(mended) == given.count:
            break
    fixed = sum(diagnosis(parser, gold, wishes).cause == "present" for gold, wishes in mended)
    print(f"{fixed} of {len(mended)} fixed, with all the fixes in force:", dict(kinds.most_common()))
    for name, own in (("those sentences", [gold for gold, _ in mended]), ("the other half", others)):
        before, after = compared(plain, own), compared(parser, own)
        gains = [old.errors - new.errors for old, new in zip(before, after, strict=True)]
        print(
            f"{name}: F1 {tally(before).f1} -> {tally(after).f1}; of {len(own)}, "
            f"{sum(gain > 0 for gain in gains)} better, {sum(gain < 0 for gain in gains)} worse, "
            f"{tally(after).exact} exactly right"
        )
    for gold, gain in zip(others, gains, strict=True):
        if gain and given.show:
            print(f"{gain:+}", *gold.tokens)
    sys.exit(fixed < len(mended) or tally(after).f1 < tally(before).f1)


if __name__ == "__main__":
    main()
