"""Universal tags and features, from a word's Penn tag, its form and its place in the dependency tree."""

from __future__ import annotations

from typing import Final

from rhframe_english.ud.arcs import PUNCTUATION, ROOT, Arcs


def _table(groups: dict[str, str]) -> dict[str, str]:
    return {key: value for value, keys in groups.items() for key in keys.split()}


_UNIVERSAL: Final = _table(
    {
        "NOUN": "NN NNS",
        "PROPN": "NNP NNPS ADD",
        "PRON": "PRP PRP$ WP WP$ EX",
        "DET": "DT PDT WDT",
        "NUM": "CD LS",
        "ADJ": "JJ JJR JJS",
        "ADV": "RB RBR RBS WRB",
        "ADP": "IN RP TO",
        "CCONJ": "CC",
        "AUX": "MD",
        "VERB": "VB VBD VBG VBN VBP VBZ",
        "PART": "POS",
        "INTJ": "UH",
        "SYM": "SYM $ #",
        "PUNCT": " ".join(PUNCTUATION),
    }
)
# The parts of speech that a relation allows, the usual one first.
_FITTING: Final[dict[str, tuple[str, ...]]] = {
    "advmod": ("ADV", "ADJ", "CCONJ", "DET", "PART", "SYM"),
    "aux": ("AUX",),
    "cop": ("AUX",),
    "case": ("ADP", "ADV", "CCONJ", "NOUN", "PART", "SCONJ", "SYM", "VERB", "X"),
    "mark": ("SCONJ", "ADP", "ADV", "CCONJ", "PART", "SYM", "VERB", "X"),
    "cc": ("CCONJ", "ADP", "ADV", "PART", "SCONJ", "SYM", "X"),
    "det": ("DET", "PRON"),
    "expl": ("PRON", "DET", "PART"),
    "nummod": ("NUM", "NOUN", "SYM"),
}
_BY_TAG: Final = _table(
    {
        "Number=Sing": "NN NNP",
        "Number=Plur": "NNS NNPS",
        "Degree=Pos": "JJ",
        "Degree=Cmp": "JJR RBR",
        "Degree=Sup": "JJS RBS",
        "VerbForm=Fin": "MD",
        "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin": "VBZ",
        "Mood=Ind|Tense=Pres|VerbForm=Fin": "VBP",
        "Mood=Ind|Tense=Past|VerbForm=Fin": "VBD",
        "Tense=Pres|VerbForm=Part": "VBG",
        "Tense=Past|VerbForm=Part": "VBN",
        "VerbForm=Inf": "VB",
        "NumType=Card": "CD LS",
        "PronType=Prs": "PRP",
        "Case=Gen|Poss=Yes|PronType=Prs": "PRP$",
        "Poss=Yes": "WP$",
        "Foreign=Yes": "FW",
    }
)
_PERSONS: Final = _table(
    {
        "Number=Sing|Person=1": "i me my myself",
        "Number=Plur|Person=1": "we us our ourselves",
        "Person=2": "you your u",
        "Number=Sing|Person=2": "yourself",
        "Number=Plur|Person=2": "yourselves",
        "Gender=Masc|Number=Sing|Person=3": "he him his himself",
        "Gender=Fem|Number=Sing|Person=3": "she her herself",
        "Gender=Neut|Number=Sing|Person=3": "it its itself",
        "Number=Plur|Person=3": "they them their themselves",
    }
)
_DETERMINERS: Final = _table(
    {
        "Definite=Def|PronType=Art": "the",
        "Definite=Ind|PronType=Art": "a an",
        "Number=Sing|PronType=Dem": "this that",
        "Number=Plur|PronType=Dem": "these those",
        "PronType=Ind": "some any another either such",
        "PronType=Tot": "all both each every",
        "PronType=Neg": "no neither",
    }
)
_PRONOUNS: Final = _table(
    {
        "PronType=Ind": "someone somebody something anyone anybody anything",
        "PronType=Tot": "everyone everybody everything",
        "PronType=Neg": "nobody nothing none",
    }
)
_NOMINATIVES: Final = frozenset({"i", "we", "he", "she", "they"})
_GERUNDS: Final = frozenset({"csubj", "xcomp", "acl", "amod", "compound", "obj"})
_NEGATIONS: Final = frozenset({"not", "n't", "nt"})
_ADVERBS: Final = _table(
    {
        "Polarity=Neg": " ".join(_NEGATIONS),
        "PronType=Dem": "here there now then",
        "PronType=Neg": "never nowhere",
        "PronType=Ind": "ever sometimes sometime somewhere anywhere anytime",
        "PronType=Tot": "always everywhere",
        "Degree=Pos": "well far soon long hard early late little close high fast low badly",
    }
)
_ORDINALS: Final = frozenset(
    {"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"}
)
_CLIPPED: Final = _table({"be": "s m re r", "have": "ve", "will": "ll", "would": "d"})
_LEMMAS: Final = _table({"this": "these", "that": "those", "a.m.": "am", "p.m.": "pm"})


def lemma(arcs: Arcs, word: int) -> str:
    """The LEMMA column: the lexicon's lemma, but for a few conventions of the English treebanks."""
    token, form = arcs.tokens[word], arcs.words[word]
    if token.tag in PUNCTUATION:
        return token.lemma if len(token.text) == 1 else token.text
    if token.tag == "JJ" and word > 0 and token.text.istitle() and token.lemma == form:
        return token.text
    if form in _CLIPPED and arcs.relations[word].startswith(("aux", "cop")):
        return _CLIPPED[form]
    if token.tag == "PRP" and form == "her":
        return "she"
    return token.lemma if token.tag.startswith("VB") else _LEMMAS.get(form, token.lemma)


def plain_universal_tag(arcs: Arcs, word: int) -> str:
    """What the word's Penn tag says, wherever it stands."""
    return _UNIVERSAL.get(arcs.tags[word], "X")


def universal_tag(arcs: Arcs, word: int) -> str:
    """The UPOS column. Where tag and relation disagree, the relation decides."""
    universal, relation = _usual_tag(arcs, word), arcs.relations[word].partition(":")[0]
    if relation == "goeswith":
        return "X"
    if universal == "PROPN" and (relation == "fixed" or _heads_fixed(arcs, word)):
        return "NOUN"
    fitting = _FITTING.get(relation)
    return universal if fitting is None or universal in fitting or _heads_fixed(arcs, word) else fitting[0]


def _heads_fixed(arcs: Arcs, word: int) -> bool:
    for later in range(word + 1, len(arcs.heads)):
        if arcs.heads[later] == word and arcs.relations[later] == "fixed":
            return True
    return False


def _usual_tag(arcs: Arcs, word: int) -> str:
    tag, form, relation = arcs.tags[word], arcs.words[word], arcs.relations[word]
    universal = _UNIVERSAL.get(tag, "X")
    if universal == "VERB" and relation in ("aux", "aux:pass", "cop"):
        return "AUX"
    if universal == "VERB" and _is_stranded(arcs, word):
        return "AUX"
    if universal == "ADP" and relation == "mark":
        return "PART" if form == "to" else "SCONJ"
    if universal == "ADP" and relation == "advmod":
        return "ADV"
    if (
        universal == "DET"
        and not relation.startswith(("det", "advmod"))
        and (tag == "WDT" or form[:2] == "th")
    ):
        return "PRON"
    if universal == "NOUN" and (form in _PRONOUNS or form == "%"):
        return "SYM" if form == "%" else "PRON"
    if universal == "PROPN" and relation == "amod":
        return "ADJ"
    return "PART" if universal == "ADV" and form in _NEGATIONS else universal


def _is_stranded(arcs: Arcs, verb: int) -> bool:
    """An auxiliary or copula whose verb or predicate is left out, as in "but we did"."""
    lemma = arcs.lemma(verb)
    if lemma != "be" and (lemma not in ("do", "have") or arcs.tags[verb] in ("VB", "VBG", "VBN")):
        return False
    if lemma != "be" and arcs.relations[verb] == "acl:relcl":
        return False
    for word, head in enumerate(arcs.heads):
        if head == verb:
            if arcs.relations[word] == "expl" or arcs.tags[word] == "EX":
                return False
            if lemma != "be" and arcs.relations[word].startswith(("obj", "xcomp", "ccomp", "compound")):
                return False
            if lemma != "be" and word > verb and arcs.words[word] in ("so", "well", "better", "good"):
                return False
    return True


def features(arcs: Arcs, word: int, dependents: list[list[int]]) -> str:
    """The FEATS column."""
    tag, form = arcs.tags[word], arcs.words[word]
    found = [_BY_TAG.get(tag, "")]
    if tag.startswith("VB"):
        found = _verb(arcs, word, dependents, found[0])
    elif tag == "PRP":
        nominative = arcs.relations[word].startswith(("nsubj", "expl")) or form in _NOMINATIVES
        found += [_PERSONS.get(form, ""), "Case=Nom" if nominative else "Case=Acc"]
        found.append("Reflex=Yes" if form.endswith(("self", "selves")) else "")
    elif tag == "PRP$":
        found.append(_PERSONS.get(form, ""))
    elif tag.startswith("W"):
        found.append("PronType=Rel" if _is_relative(arcs, word, dependents) else "PronType=Int")
    elif tag == "CD" or tag == "LS":
        found.append("NumForm=Word" if form.isalpha() else "NumForm=Digit")
    elif form in _ORDINALS and tag != "NN":
        found.append("NumForm=Word|NumType=Ord")
    elif tag == "NNP" and arcs.relations[word] == "amod":
        found = ["Degree=Pos"]
    elif tag in ("DT", "PDT", "NN", "RB"):
        found.append((_PRONOUNS if tag == "NN" else _ADVERBS if tag == "RB" else _DETERMINERS).get(form, ""))
    if universal_tag(arcs, word) not in (_usual_tag(arcs, word), "NOUN"):
        found = []
    if _with(arcs, dependents[word], "fixed"):
        fitting = _FITTING.get(arcs.relations[word].partition(":")[0])
        found.append("ExtPos=" + (fitting[0] if fitting else "PRON" if form in ("each", "one") else "ADV"))
    if _with(arcs, dependents[word], "goeswith"):
        found.append("Typo=Yes")
    return "|".join(sorted([name for group in found if group for name in group.split("|")], key=str.lower))


def _verb(arcs: Arcs, word: int, dependents: list[list[int]], usual: str) -> list[str]:
    tag, relation = arcs.tags[word], arcs.relations[word]
    helps = relation in ("aux", "aux:pass", "cop")
    predicate = arcs.heads[word] if helps else word
    while arcs.relations[predicate] == "conj" and not _with(arcs, dependents[predicate], "nsubj", "aux"):
        predicate = arcs.heads[predicate]
    around = [other for other in dependents[predicate] if other != word]
    if tag == "VBN":
        active = helps or (_with(arcs, around, "aux") and not _with(arcs, around, "aux:pass"))
        return [usual, "" if active else "Voice=Pass"]
    if tag == "VB":
        free = arcs.relations[predicate] in ("root", "parataxis")
        commands = free and not _with(arcs, around, "nsubj", "aux", "mark", "expl")
        return ["Mood=Imp|VerbForm=Fin" if commands else usual]
    if tag == "VBG":
        nominal = arcs.relations[predicate] in _GERUNDS and not _with(arcs, around, "aux")
        return ["VerbForm=Ger" if nominal else usual]
    subjects = _with(arcs, around, "nsubj")
    return [usual, _agreement(arcs, subjects[0], dependents) if subjects and tag != "VBZ" else ""]


def _with(arcs: Arcs, words: list[int], *relations: str) -> list[int]:
    return [word for word in words if arcs.relations[word].startswith(relations)]


def _agreement(arcs: Arcs, subject: int, dependents: list[list[int]]) -> str:
    """The person and number that a finite verb has from its subject."""
    clause = arcs.heads[subject]
    if arcs.tags[subject].startswith("W") and arcs.relations[clause] == "acl:relcl":
        subject = arcs.heads[clause]
    form = arcs.words[subject]
    if (
        _with(arcs, dependents[subject], "conj")
        or arcs.tags[subject] in ("NNS", "NNPS")
        or form in ("these", "those")
    ):
        return "Number=Plur|Person=3"
    if form == "you":
        return "Number=Sing|Person=2"
    if arcs.tags[subject] == "PRP" and form in _PERSONS:
        return "|".join([name for name in _PERSONS[form].split("|") if not name.startswith("Gender")])
    return "Number=Sing|Person=3"


def _is_relative(arcs: Arcs, word: int, dependents: list[list[int]]) -> bool:
    if _with(arcs, dependents[word], "acl:relcl"):
        return True
    while word != ROOT and arcs.relations[word] != "ccomp":
        if arcs.relations[word].endswith(":relcl"):
            return True
        word = arcs.heads[word]
    return False
