"""What every chunker owes the parser, and what each library adds. All run with the real libraries."""

import pickle
import random
import re
import subprocess
import sys

import pytest

from rhframe import Parser, SetupError
from rhframe.formats import ptb

pytestmark = pytest.mark.slow

LIBRARIES = ["nltk", "spacy", "stanza"]
AWKWARD = [
    'She said, "I can\'t go."  He didn’t mind—“really” (or so he said).',
    "A line that is\r\nwrapped,\tand has\xa0odd   spaces.\r\n\r\nThen a second paragraph.",
    "  Naïve café owners 😀 paid €5 in 東京, e\u0301h?  ",
    "``Odd'' quotes '' and \" and `` never close.",
    "See https://example.org/a?b=(c) or <UNK> and -LRB- here.",
    "A lone surrogate \udc80 stays.",
    "One " + "x" * 3000 + " word, then " + "!" * 3000 + " marks.",
    "...",
]


@pytest.fixture(params=["builtin", "roberta", *LIBRARIES])
def parser(request, parser_for):
    return parser_for(request.param)


def leaves(node):
    return [leaf for child in node.children for leaf in leaves(child)] if node.children else [node.start]


def check_whole(text, sentences):
    """Offsets are true and in order, no character is lost, and each tree has each token once."""
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert [text[token.start : token.end] for token in tokens] == [token.text for token in tokens]
    assert [token.start for token in tokens] == sorted({token.start for token in tokens})
    assert "".join("".join(token.text for token in tokens).split()) == "".join(text.split())
    for sentence in sentences:
        assert text[sentence.start : sentence.end] == sentence.text
        assert leaves(sentence.tree) == list(range(len(sentence.tokens)))
        assert all(token.tag and token.lemma and token.text.strip() for token in sentence.tokens)
        assert not any("fault" in warning for warning in sentence.warnings)


def written(sentences):
    return "".join(map(ptb.write, sentences))


def test_prose_is_split_tagged_and_parsed(parser):
    first, second = parser.parse("The company sold the building. They didn't want it.")
    assert written([first]) == (
        "(ROOT (S (NP (DT The) (NN company)) (VP (VBD sold) (NP (DT the) (NN building))) (. .)))\n"
    )
    assert [token.text for token in second.tokens] == ["They", "did", "n't", "want", "it", "."]
    assert first.tokens[2].lemma == "sell"


@pytest.mark.parametrize("kind", ["text", "lines"])
def test_awkward_text_is_kept_whole(parser, kind):
    for text, sentences in zip(AWKWARD, parser.pipe(AWKWARD, kind), strict=True):
        check_whole(text, sentences)


def test_random_text_is_kept_whole(parser):
    pieces = [
        "the",
        "dog",
        "can't",
        "Mr.",
        "U.S.",
        "3.5",
        "é",
        "😀",
        "''",
        "``",
        *".,\"'()-/$ \n\t",
        " ",
        " ",
    ]
    chance = random.Random(1)
    texts = ["".join(chance.choices(pieces, k=chance.randint(0, 25))) for _ in range(60)]
    for text, sentences in zip(texts, parser.pipe(texts), strict=True):
        check_whole(text, sentences)


def test_blank_text_has_no_sentence(parser):
    assert list(parser.pipe(["", " \n\t ", "\u200b"])) == [[], [], []]


def test_a_line_is_one_sentence(parser):
    sentences = parser.parse("It rained. We left.\n\nno stop here\n", "lines")
    assert [sentence.text for sentence in sentences] == ["It rained. We left.", "no stop here"]


def test_given_tokens_are_kept(parser):
    words = ["They", "can't", "sell", "U.S.-made", "cars.", "-LRB-", "1\\/2", "New\xa0York", "''"]
    (sentence,) = parser.parse(" ".join(words), "tokens")
    assert [token.text for token in sentence.tokens] == words


def test_given_tags_are_kept(parser):
    (sentence,) = parser.parse("The/DT old/NNS man/VBP boats/<odd{tag}> ./.", "tagged")
    assert [token.tag for token in sentence.tokens] == ["DT", "NNS", "VBP", "<odd{tag}>", "."]


def test_a_title_ends_no_sentence(parser):
    (sentence,) = parser.parse("We met Messrs. Hale and Dr. Okoye there.")
    assert {"Messrs.", "Dr."} <= {token.text for token in sentence.tokens}


def test_a_text_parses_the_same_in_any_batch(parser):
    texts = ["Prices rose 3% to $5. Nobody knew why.", "Who sold the farm?", *AWKWARD[:3]]
    assert [written(each) for each in parser.pipe(texts)] == [written(parser.parse(text)) for text in texts]


def test_a_parser_can_be_pickled(parser):
    text = "The board met on Monday."
    assert written(pickle.loads(pickle.dumps(parser)).parse(text)) == written(parser.parse(text))


def test_jobs_give_the_same_trees(parser):
    texts = ["The board met on Monday.", "Prices fell.", "Nobody knew why."]
    parallel = parser.pipe(texts, jobs=2, batch_size=10)
    assert list(map(written, parallel)) == list(map(written, parser.pipe(texts)))


def test_a_newspaper_is_parsed(parser, shared):
    text = (shared / "data/wsj/wsj.raw.txt").read_text(encoding="utf-8")
    # The whole would take the roberta chunker over a minute.
    parts = 10 if parser.recipe.chunker == "roberta" else 1
    text = text[: len(text) // parts]
    sentences = parser.parse(text)
    check_whole(text, sentences)
    # The treebank has 1,921 sentences in the whole.
    # The tiny Stanza model errs often, and differently on each machine that trains it.
    most, complete = (3500, 0.5) if parser.recipe.chunker == "stanza" else (2200, 0.9)
    assert 1600 < parts * len(sentences) < most
    assert sum(sentence.complete for sentence in sentences) > complete * len(sentences)


@pytest.mark.parametrize("name", LIBRARIES)
def test_the_library_gives_the_tags(parser_for, name):
    (segment,) = parser_for(name).segments("The company sold the building")
    assert [token.tag for token in segment.tokens] == ["DT", "NN", "VBD", "DT", "NN"]
    assert name == "stanza" or segment.chunks == [("NP", 0, 2), ("NP", 3, 5)]


def test_spacy_gives_lemmas_and_entities(parser_for):
    (segment,) = parser_for("spacy").segments("Angela Merkel visited Canada.")
    assert segment.entities == [("person", 0, 2), ("place", 3, 4)]
    assert segment.tokens[2].lemma == "visit"


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("spacy", "python -m spacy download en_absent"),
        ("nltk", "python -m nltk.downloader en_absent"),
        ("stanza", "stanza.download('en', package='en_absent')"),
    ],
)
def test_a_missing_model_gets_its_command(parser_for, name, command):
    parser_for(name)
    with pytest.raises(SetupError, match=re.escape(command)):
        Parser(name, model="en_absent")


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_folder_that_is_no_model_is_named(parser_for, name, tmp_path):
    parser_for(name)
    with pytest.raises(SetupError, match=re.escape(str(tmp_path))):
        Parser(name, model=str(tmp_path))


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_missing_library_gets_its_command(parser_for, name):
    parser_for(name)
    script = f"import sys; sys.modules['{name}'] = None; from rhframe.cli.main import main; main()"
    command = [sys.executable, "-c", script, "parse", "--chunker", name, "--text", "Hello."]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.endswith(f"Run: python -m pip install {name}\n")


def test_the_builtin_chunker_imports_no_heavy_library():
    script = "import sys, rhframe; rhframe.Parser().parse('The dog barked.'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "rhframe_english" in done.stdout.split()
    assert not {"spacy", "stanza", "torch", "nltk", "onnxruntime"} & set(done.stdout.split())
