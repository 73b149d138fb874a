import pytest

from rhframe.results import Node, Reading, Sentence, Token

LOW = """(S* (NP|SUBJ (PRP* We)) (VP* (VBD* toured) (NP|OBJ (NP* (DT the) (NN* park))
    (PP|NMOD|1|place-on-landmark (IN* in) (NP|PMOD (NNP* Oslo))))) (.|PUNCT .))"""
HIGH = """(S* (NP|SUBJ (PRP* We)) (VP* (VBD* toured) (NP|OBJ (DT the) (NN* park))
    (PP|VMOD (IN* in) (NP|PMOD (NNP* Oslo)))) (.|PUNCT .))"""


@pytest.fixture
def park(sentence_from):
    sentence = sentence_from(LOW)
    sentence.score = 1
    sentence.tokens[3].features = frozenset({"noun", "landmark"})
    return sentence


@pytest.fixture
def ambiguous(park, sentence_from):
    park.alternatives = [Reading(sentence_from(HIGH).tree, 0, [token.tag for token in park.tokens])]
    return park


@pytest.fixture(scope="session")
def chain_of():
    """Builds a right-branching sentence of any words, three phrases deeper for each."""

    def build(words):
        count = len(words)
        children = []
        for index in reversed(range(count)):
            children = [Node("NN", "HEAD", True, index, index + 1, []), *children]
            for label in ("VP", "S", "SBAR"):
                children = [Node(label, "VCOMP", False, index, count, children)]
                children[0].penn = (label,)
        root = Node("ROOT", "", True, 0, count, children)
        root.penn = ("ROOT",)
        tokens = [Token(word, index, index + 1, "NN", word) for index, word in enumerate(words)]
        return Sentence(" ".join(words), 0, count, tokens, root)

    return build
