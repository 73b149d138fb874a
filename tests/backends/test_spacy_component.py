import re
import subprocess
import sys

import pytest

from rhframe import InputError, SetupError

spacy = pytest.importorskip("spacy")
pytestmark = pytest.mark.slow

TEXTS = ["The dog chased a cat. It ran (fast).", "  We sold\n\nthe farm.\n", "", "Yes"]
TREE = "(S (NP (DT The) (NN dog)) (VP (VBD chased) (NP (DT a) (NN cat))) (. .))"


@pytest.fixture(scope="module")
def nlp(spacy_model):
    nlp = spacy.load(spacy_model)
    nlp.add_pipe("rh", config={"scoring": "symbolic"})
    return nlp


def trees(doc):
    return [sentence._.parse_string for sentence in doc.sents]


def test_spans_have_the_attributes_of_benepar(nlp):
    doc = nlp(TEXTS[0])
    sentence = next(doc.sents)
    assert (sentence._.parse_string, sentence._.labels, sentence._.parent) == (TREE, ("S",), None)
    assert [child.text for child in sentence._.children] == ["The dog", "chased a cat", "."]
    assert [span.text for span in doc[2:5]._.constituents] == ["chased a cat", "chased", "a cat", "a", "cat"]
    assert (doc[1]._.labels, doc[1]._.parse_string, doc[1]._.parent.text) == ((), "(NN dog)", "The dog")
    assert doc[6]._.labels == ("NP",)
    assert "(-LRB- -LRB-)" in trees(doc)[1]
    with pytest.raises(InputError, match="'dog chased' is not a constituent"):
        doc[1:3]._.labels  # noqa: B018


def test_a_blank_pipeline_needs_only_sentences(spacy_model):
    blank = spacy.blank("en")
    blank.add_pipe("rh")
    with pytest.raises(SetupError, match="sentencizer"):
        blank("The dog chased a cat.")
    blank.add_pipe("sentencizer", first=True)
    assert trees(blank(" The dog\n chased  a cat.")) == [TREE]
    with pytest.raises(InputError, match="has not been parsed"):
        blank.make_doc("Unparsed")[:]._.labels  # noqa: B018


def test_trees_come_back_from_other_processes(nlp):
    parallel = nlp.pipe(TEXTS, n_process=2, batch_size=2)
    assert [trees(doc) for doc in parallel] == [trees(nlp(text)) for text in TEXTS]


def test_trees_survive_to_bytes(nlp):
    for doc in nlp.pipe(TEXTS):
        copy = spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())
        assert trees(copy) == trees(doc)
        assert [str(token._.parent) for token in copy] == [str(token._.parent) for token in doc]


def test_trees_survive_a_doc_bin(nlp):
    stored = spacy.tokens.DocBin(store_user_data=True, docs=nlp.pipe(TEXTS)).to_bytes()
    copies = spacy.tokens.DocBin().from_bytes(stored).get_docs(nlp.vocab)
    assert [trees(copy) for copy in copies] == [trees(nlp(text)) for text in TEXTS]


def phrases(span):
    return [(part.text, part._.labels) for part in span._.constituents if part._.labels]


def test_trees_survive_merged_and_split_tokens(nlp):
    doc = nlp("Angela Merkel saw the New York office. We cannot stay.")
    before = trees(doc), [phrases(sentence) for sentence in doc.sents]
    doc = spacy.pipeline.merge_entities(doc)
    assert (doc[0].text, doc[0]._.labels, doc[3].text) == ("Angela Merkel", ("NP",), "New York")
    assert (trees(doc), [phrases(sentence) for sentence in doc.sents]) == before
    assert [child.text for child in doc[3]._.parent._.children] == ["the", "New York", "office"]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
        retokenizer.split(doc[4], ["off", "ice"], [(doc[4], 1), doc[1]])
    assert [child.text for child in doc[1]._.parent._.children] == ["saw the", "New York", "office"]
    assert doc[-2]._.parse_string == "(VP (VB stay))"


def test_trees_move_with_their_text(nlp):
    first, second = nlp(TEXTS[0]), nlp("Fog came in. The dog chased a cat.")
    assert trees(spacy.tokens.Doc.from_docs([first, second])) == trees(first) + trees(second)
    parts = [sentence.as_doc(copy_user_data=True) for doc in (first, second) for sentence in doc.sents]
    assert trees(spacy.tokens.Doc.from_docs(parts[::-1])) == (trees(first) + trees(second))[::-1]
    cat = second[-3:-1].as_doc(copy_user_data=True)[:]
    assert (cat._.parse_string, cat._.parent) == ("(NP (DT a) (NN cat))", None)
    with pytest.raises(InputError, match="copy_user_data"):
        trees(first[:6].as_doc())


def test_nltk_reads_every_parse_string(nlp):
    nltk = pytest.importorskip("nltk")
    (sentence,) = nlp("Type C:\\ or \\ (not /) here").sents
    assert len(nltk.Tree.fromstring(sentence._.parse_string).leaves()) == len(sentence)


def test_trees_that_an_earlier_release_stored_are_read(nlp):
    doc = nlp.make_doc("Dogs bark")
    table = {
        "0:1": {"labels": ["NP"], "tag": "NNS", "children": [], "parent": (0, 2)},
        "1:2": {"labels": ["VP"], "tag": "VBP", "children": [], "parent": (0, 2)},
        "0:2": {"labels": ["S"], "tag": "", "children": [(0, 1), (1, 2)], "parent": None},
    }
    doc.user_data["rhframe"] = {"format": 1, "constituents": table}
    assert doc[:]._.parse_string == "(S (NP (NNS Dogs)) (VP (VBP bark)))"


def test_another_chunker_can_give_the_tags(spacy_model, nltk_model):
    blank = spacy.blank("en")
    blank.add_pipe("sentencizer")
    component = blank.add_pipe("rh", config={"chunker": "nltk", "model": nltk_model})
    assert component.parser.recipe.chunker == "nltk" and trees(blank(TEXTS[0]))[0] == TREE


def test_the_documented_example_holds(checkout, spacy_model):
    page = (checkout / "docs/backends.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)
    assert "assert" in example
    exec(example.replace("en_core_web_sm", spacy_model), {})


def test_a_saved_pipeline_loads_in_a_new_process(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    script = (
        "import spacy, sys; nlp = spacy.load(sys.argv[1]); "
        "print(nlp.get_pipe('rh').parser.recipe.options.scoring, next(nlp(sys.argv[2]).sents)._.parse_string)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path, TEXTS[0]], text=True)
    assert output == f"symbolic {TREE}\n"
