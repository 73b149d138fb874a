import pytest

from rhframe.errors import GrammarError


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("PP  NMOD", "PPP NMOD", r"toy.net:18:19: unknown label 'PPP'.*Did you mean 'PP'"),
        ("np.head  N   HEAD", "np.head  GNP HEAD", r"toy.net:17:19: left recursion \(GNP -> GNP\)"),
        ("np.head  N   HEAD", "np.head  S   HEAD", r"left recursion \(S -> GNP -> S\)"),
        ("network PP", "lost - N HEAD final\nnetwork PP", r"toy.net:19:1: no network reaches state 'lost'"),
        ("pp       pp.head", "pp       pp.haed", r"toy.net:20:10: no arc leaves state 'pp.haed'"),
        ("PMOD  final", "PMOD", r"toy.net:21:10: .*must be final"),
        ("NMOD  final", "NMOD  finale", r"toy.net:18:29: unknown option 'finale'"),
        ("NMOD  final", "NMOD  final if path=OBJS", r"'OBJS' is no function"),
        ("NMOD  final", "NMOD  final if call=mine", r"no Python pretest named 'mine'"),
        ("NMOD  final", "NMOD  final if comma", r"'comma' is not a condition"),
        ("chunk V", "chunk N", r"toy.net:2:7: the label 'N' is already declared"),
        ("root - S HEAD", "test A = A\nroot - A HEAD", r"'A' is defined by itself"),
        (" entry=pp", "", r"needs entry=STATE"),
        ("root - S HEAD final", "root - S", r"toy.net:5:1: write an arc as"),
        ("network FRAGMENTS", "network BITS", r"needs a network named FRAGMENTS"),
    ],
)
def test_a_broken_grammar_is_refused_with_its_place(toy, old, new, message):
    with pytest.raises(GrammarError, match=message):
        toy(edit=(old, new))
