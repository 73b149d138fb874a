"""`Sentence.predicates()`, and the table that is made of them."""

import csv
import pickle
import runpy

import pytest

from rhframe import Parser, Sentence
from rhframe.formats import csv as table
from rhframe.formats import ptb
from rhframe.trees.conllu import read_conllu

FACTS = {
    "We/PRP gave/VBD her/PRP the/DT map/NN": "<give('We', 'her', 'the map')>",
    "The/DT boat/NN was/VBD sold/VBN by/IN Ann/NNP": "<sell('Ann', 'The boat')>",
    "It/PRP must/MD be/VB paid/VBN by/IN Friday/NNP": "<must pay(None, 'It', 'by Friday')>",
    "She/PRP tried/VBD to/TO sell/VB it/PRP": "<try('She', 'to sell it')> <sell('She', 'it')>",
    "We/PRP urged/VBD him/PRP to/TO stay/VB": "<urge('We', 'him', 'to stay')> <stay('him')>",
    "He/PRP wants/VBZ to/TO be/VB paid/VBN": "<want('He', 'to be paid')> <pay(None, 'He')>",
    "The/DT man/NN who/WP called/VBD has/VBZ left/VBN": "<call('The man')> <leave('The man who called')>",
    "The/DT boat/NN we/PRP built/VBD sank/VBD": "<build('we', 'The boat')> <sink('The boat we built')>",
    "Boats/NNS built/VBN here/RB sink/VBP": "<build(None, 'Boats')> <sink('Boats built here')>",
    "They/PRP bought/VBD and/CC sold/VBD boats/NNS": "<buy('They', 'boats')> <sell('They', 'boats')>",
    "It/PRP was/VBD built/VBN and/CC sold/VBN": "<build(None, 'It')> <sell(None, 'It')>",
    "What/WP did/VBD she/PRP buy/VB ?/.": "<buy('she', 'What')>",
    "She/PRP is/VBZ not/RB a/DT pilot/NN": "<not be('She', 'a pilot')>",
    "There/EX is/VBZ a/DT leak/NN": "<be('a leak')>",
    "I/PRP wo/MD n't/RB give/VB up/RP": "<will not give up('I')>",
    "We/PRP never/RB sailed/VBD to/TO Oslo/NNP": "<not sail('We', 'to Oslo')>",
    "The/DT broken/VBN mast/NN": "",
}


@pytest.mark.parametrize("tagged", FACTS)
def test_who_does_what(parser, tagged):
    (sentence,) = parser.parse(tagged, "tagged")
    assert " ".join(map(repr, sentence.predicates())) == FACTS[tagged]


def test_arguments_are_phrases_of_the_sentence(parser):
    (sentence,) = parser.parse("The boat seems to have been sold.")
    _, sold = pickle.loads(pickle.dumps(sentence.predicates()))
    assert (sold.voice, sold.subject, sold.implied) == ("passive", None, sold.objects)
    assert sold.objects == sold.verb.sentence.find("SUBJ")
    assert repr(Sentence.from_json(sentence.to_json()).predicates()) == repr(sentence.predicates())


def test_the_other_engine_has_them_too():
    (sentence,) = Parser(engine="prules").parse("The/DT pilot/NN sold/VBD the/DT boat/NN", "tagged")
    assert repr(sentence.predicates()) == "[<sell('The pilot', 'the boat')>]"


def test_to_penn_is_the_ptb_format_and_every_phrase_is_one_tree(parser):
    nltk = pytest.importorskip("nltk")
    for sentence in parser.parse("She tried (very hard) to type C:\\ here. Oh, the well-known ) of"):
        assert sentence.to_penn() + "\n" == ptb.write(sentence)
        for phrase in sentence.walk():
            assert nltk.Tree.fromstring(phrase.to_penn()) == phrase.to_nltk()


@pytest.mark.parametrize("text", ["=cmd|'/c calc'!A1", "+1", "-2+3", "@SUM(1)", "\t=1", 'a;=1,"b"\n'])
def test_no_cell_is_a_formula(parser, text):
    sentence = parser.parse_tokens([text, "sank"], ["NNP", "VBD"])
    sentence.source, sentence.fields = text, {text: text, "verb": -1}
    lines = (table.header(list(sentence.fields)) + table.write(sentence)).splitlines()
    heading, row = csv.reader(lines)
    assert len(heading) == len(set(heading)) == len(row) and row[-1] == "-1"
    parts = [part.strip() for cell in heading + row[:-1] for part in cell.split(";")]
    assert not [part for part in parts if part.startswith(("=", "+", "-", "@"))]


def test_the_documented_table(run_rh, checkout):
    output = run_rh("parse", "--format", "csv", "--text", "The boat was not sold by Ann.").stdout
    page = (checkout / "docs/formats.md").read_text(encoding="utf-8")
    assert len(output.splitlines()) == 2 and all(f"    {line}\n" in page for line in output.splitlines())


@pytest.mark.slow
def test_the_web_treebank(shared, parser, checkout):
    benchmark = runpy.run_path(str(checkout / "tests/benchmarks/predicates.py"))
    golds = read_conllu(shared / "data/open/ewt.dev.conllu")
    found = map(benchmark["our_arguments"], parser.pipe_tokens(gold.words for gold in golds))
    assert benchmark["figures"](golds, list(found))[2] >= 92
