"""Scores the subjects and objects of `predicates()` against gold dependencies. docs/api.md gives the method.

python tests/benchmarks/predicates.py $DATA/open/ewt.dev.conllu [--chunker NAME] [--spacy en_core_web_sm]
"""

import argparse
from pathlib import Path

from rhframe_english.ud.conllu import write
from rhframe_english.ud.scoring import score

from rhframe import Parser
from rhframe.trees.conllu import parse_conllu, read_conllu

ROLES = {"nsubj": "subject", "obj": "object"}
SPACY_ROLES = {"nsubj": "subject", "nsubjpass": "subject", "dobj": "object"}


def gold_arguments(gold):
    """Each as its verb, its role and its head word."""
    return {
        (head, ROLES[main], word)
        for word, (head, relation) in enumerate(zip(gold.heads, gold.relations, strict=True))
        if (main := relation.partition(":")[0]) in ROLES and gold.universal_tags[head] == "VERB"
    }


def our_arguments(sentence):
    """A passive is turned back, and a noun that a relative pronoun stands for counts as that pronoun."""
    tree = next(parse_conllu(write(sentence)))
    found = set()
    for predicate in sentence.predicates():
        verb = predicate.verb.start
        phrases = [predicate.subject, *predicate.objects]
        if tree.relations[verb] == "cop":
            # In "the aim is to win", the treebank hangs the subject on "win".
            verb, phrases = tree.heads[verb], phrases[:1]
        if tree.universal_tags[verb] != "VERB":
            continue
        if predicate.voice == "passive":
            phrases = predicate.objects
            if not any(h == verb and "subj" in r for h, r in zip(tree.heads, tree.relations, strict=True)):
                phrases = [None, *phrases]
        for place, phrase in enumerate(phrases):
            if phrase is None:
                continue
            inside = range(phrase.start, phrase.end)
            if phrase in predicate.implied:
                pronouns = [link.head for link in sentence.links if link.fun == "REF" and link.word in inside]
                words = [word for word in pronouns if tree.heads[word] == verb]
            else:
                words = [word for word in inside if tree.heads[word] not in inside]
            # Clausal subjects and indirect objects count on neither side.
            words = [
                word for word in words if not tree.relations[word].startswith(("punct", "csubj", "iobj"))
            ]
            if words:
                found.add((verb, "object" if place else "subject", words[0]))
    return found


def spacy_arguments(doc, gold):
    """spaCy's scheme differs from the treebank's in ways that are no errors, and those are converted."""
    found = set()
    for token in doc:
        verb, role, word = token.head, SPACY_ROLES.get(token.dep_), token
        if token.dep_ == "attr" and any(child.dep_ == "expl" for child in verb.children):
            role = "subject"
        elif role is None or verb.pos_ != "VERB" or token.pos_ == "ADP":
            continue
        elif role == "subject" and verb.dep_ == "ccomp" and is_small_clause(verb):
            verb, role = verb.head, "object"
        while word.ent_type_ == "PERSON" and word.ent_iob_ == "I":
            word = word.nbor(-1)
        found.add((verb.i, role, word.i))
    for token in doc:
        if token.dep_ == "nsubj" and token.head.pos_ != "VERB" and is_small_clause(token.head):
            found.add((token.head.head.i, "object", token.i))
    # It calls the only object of "tell" direct, so it is not blamed for the treebank's indirect ones.
    return {(v, role, w) for v, role, w in found if (gold.heads[w], gold.relations[w]) != (v, "iobj")}


def is_small_clause(head):
    """ "(Wanted) him to row", "(found) it empty": in the treebank the subject is the higher verb's object."""
    helpers = [child for child in head.children if child.dep_ in ("aux", "auxpass", "mark")]
    finite = any(word.tag_ in ("VBD", "VBP", "VBZ", "MD", "IN") for word in (head, *helpers))
    return head.dep_ == "ccomp" and not finite


def figures(golds, answers):
    """Precision, recall and F1, in percent."""
    wanted = list(map(gold_arguments, golds))
    right = sum(len(gold & ours) for gold, ours in zip(wanted, answers, strict=True))
    precision, recall = (100 * right / sum(map(len, side)) for side in (answers, wanted))
    return precision, recall, 2 * precision * recall / (precision + recall)


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path)
    arguments.add_argument("--chunker", default="builtin")
    arguments.add_argument("--model")
    arguments.add_argument("--pack", action="append", default=[])
    arguments.add_argument("--spacy", metavar="PIPELINE", help="also score this spaCy pipeline's own parser")
    options = arguments.parse_args()
    golds = read_conllu(options.treebank)
    parser = Parser(options.chunker, options.pack, model=options.model)
    sentences = list(parser.pipe_tokens(gold.words for gold in golds))
    print(score(golds, sentences))
    answers = {f"rh, {options.chunker}": list(map(our_arguments, sentences))}
    if options.spacy:
        import spacy

        nlp = spacy.load(options.spacy)
        docs = (
            spacy.tokens.Doc(nlp.vocab, g.words, sent_starts=[not at for at in range(len(g.words))])
            for g in golds
        )
        answers[options.spacy] = list(map(spacy_arguments, nlp.pipe(docs), golds))
    for name, found in answers.items():
        print("{}: precision {:.1f}  recall {:.1f}  F1 {:.1f}".format(name, *figures(golds, found)))


if __name__ == "__main__":
    main()
