"""A tiny language with no trained model, in which the engine's behaviour can be worked out by hand."""

import pytest

from rhframe.grammar.syntax import Syntax
from rhframe.pipeline.options import Options
from rhframe.pipeline.pipeline import Pipeline
from rhframe.plugins.registry import Setup
from rhframe.shallow.lattice import Chunk, Entry, JoinLabels, Lattice
from rhframe.specs import Grammar, Pack
from rhframe.text.given import from_tokens

NETWORKS = """\
chunk N penn=NP
chunk V
chunk P
network ROOT entry=root
root - S HEAD final
network FRAGMENTS entry=pieces
pieces - S|GNP|PP|V|P HEAD final
network S penn=S entry=s
s          s.subject  GNP  SUBJ
s.subject  -          VP   HEAD  final
promote big-subject from SUBJ if word:n9
network VP penn=VP entry=vp
vp       vp.verb  V    HEAD  final
vp.verb  vp.rest  GNP  OBJ   final
vp.rest  vp.rest  PP   VMOD  final
network GNP penn=NP alone=- entry=np
np       np.head  N   HEAD  final
np.head  np.head  PP  NMOD  final
network PP penn=PP entry=pp
pp       pp.head  P    HEAD
pp.head  -        GNP  PMOD  final content
"""


class ToyShallow:
    """A word's first letter is its chunk category. Further capitals are runner-up categories."""

    def lattices(self, segments):
        return [self._lattice(segment.tokens) for segment in segments]

    def _lattice(self, tokens):
        entries = [Entry(t.text.lower(), t.text[0].upper(), t.text.lower(), frozenset()) for t in tokens]
        lattice = Lattice(tokens, entries, [token.text == "," for token in tokens])
        for at, token in enumerate(tokens):
            if token.text != ",":
                lattice.chunks.append(Chunk(entries[at].tag, at, at + 1, at, entries[at], 0, 0))
            for cat in filter(str.isupper, token.text[1:]):
                other = Entry(entries[at].word, cat, entries[at].lemma, frozenset())
                lattice.chunks.append(Chunk(cat, at, at + 1, at, other, 8, 8))
        return lattice


@pytest.fixture
def toy(tmp_path):
    """Builds a function that parses toy sentences. `edit` is a replacement to make in the grammar."""

    def build(rules=(), edit=("", ""), pretests=None, **options):
        assert edit[0] in NETWORKS
        (tmp_path / "toy.net").write_text(NETWORKS.replace(*edit, 1))
        (tmp_path / "pack.toml").write_text('format = 1\nname = "general"\n')
        syntax = Syntax(tmp_path, JoinLabels(("", "?"), ("", "?")), lambda entry: ("", ""), pretests or {})
        grammar = Grammar("toy", lambda packs: ToyShallow(), lambda: syntax)
        setup = Setup(grammar, (Pack("general", tmp_path),), tuple(rules))
        pipeline = Pipeline(setup, Options(**{"scoring": "symbolic", **options}))

        def parse(text):
            return pipeline.run([from_tokens(text.split(), None)])[0]

        parse.pipeline = pipeline
        return parse

    return build
