"""The irregular forms of the word table."""

from __future__ import annotations

from rhframe_english.lexicon.build.wordnet import WordNet

# WordNet lists no form that is spelt like its lemma.
_UNCHANGED = {
    "n": "people police",
    "v": """beat beset bet bid broadcast burst cast cost cut fit forecast hit hurt let offset put quit read
        recast reset rid set shed shut slit split spread thrust undercut upset wed""",
}


def irregular_forms(wordnet: WordNet) -> dict[tuple[str, str], str]:
    """The lemma of each irregular form, under each part of speech."""

    forms: dict[tuple[str, str], str] = {}
    for form, (lemma, part) in wordnet.irregular():
        forms.setdefault((form, part), lemma)
    for lemma, part in wordnet.senses:
        if part == "n" and lemma.endswith("man") and (lemma[:-2] + "en", part) not in wordnet.senses:
            forms.setdefault((lemma[:-2] + "en", part), lemma)
    for part, lemmas in _UNCHANGED.items():
        forms.update({(lemma, part): lemma for lemma in lemmas.split()})
    return forms
