"""How often the P-rule engine chooses a noun's right class, in WordNet's own example sentences.

    python tests/benchmarks/senses.py /usr/share/wordnet

Each example shows one sense of one word. Rare senses have as many as common ones, so this is a hard test.
"""

import re
import sys
from collections import Counter
from pathlib import Path

from rhframe_english.lexicon.build.wordnet import _KINDS
from rhframe_english.prules.classes import classes_of

from rhframe import Parser


def examples(folder):
    for line in (folder / "data.noun").read_text(encoding="utf-8").splitlines():
        if line[:1].isdigit():
            fields = line.split()
            words = {word.lower() for word in fields[4 : 4 + 2 * int(fields[3], 16) : 2]}
            for text in re.findall(r'"([^"]+)"', line.partition("|")[2]):
                if len(text.split()) >= 6:
                    yield text, words, _KINDS[int(fields[1])]


def main():
    parser, counts = Parser(engine="prules"), Counter()
    lexicon = parser.pipeline.shallow.layers.lexicon
    for sentences, (words, kind) in parser.pipe(
        ((text, rest) for text, *rest in examples(Path(sys.argv[1]))), "lines", as_tuples=True
    ):
        for token in (token for sentence in sentences for token in sentence.tokens):
            classes = classes_of(lexicon.entry(token.text, token.tag)) if token.lemma in words else []
            if token.sense.startswith("noun.") and classes:
                chosen, commonest = token.sense == kind, classes[0][0] == kind
                counts.update(words=1, chosen=chosen, commonest=commonest, moved=token.sense != classes[0][0])
                counts.update(mended=chosen and not commonest, spoilt=commonest and not chosen)
    print(f"{counts['words']} nouns with a choice of classes")
    print(f"the commonest class is right for {counts['commonest'] / counts['words']:.1%}")
    print(f"the chosen class is right for {counts['chosen'] / counts['words']:.1%}")
    print(
        f"the preferences change {counts['moved']}: {counts['mended']} to right, {counts['spoilt']} to wrong"
    )


if __name__ == "__main__":
    main()
