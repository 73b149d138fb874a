import itertools
import random
import re
from xml.etree import ElementTree

import pytest

from rhframe import SetupError
from rhframe.formats import arcs, branching, svg
from rhframe.formats.bars import WIDTH, lay_out
from rhframe.formats.captions import nodes
from rhframe.formats.drawing import penn_shaped
from rhframe.formats.glossary import glossary_of, meaning
from rhframe.trees.treebank import parse_trees

SVG = "{http://www.w3.org/2000/svg}"


def texts(document, element):
    return ["".join(found.itertext()) for found in ElementTree.fromstring(document).iter(SVG + element)]


def test_svg_shows_labels_and_describes_heads_and_rules(park):
    document = svg.write(park)
    assert {"NP SUBJ", "VP*", "PP NMOD +1", "NN*", "park"} <= set(texts(document, "text"))
    tips = {tip.split("\n")[0]: tip for tip in texts(document, "title")}
    assert tips["NP OBJ"].endswith("OBJ: the first object\nhead: park/NN\nfeatures: landmark noun")
    assert tips["PP NMOD"].endswith("head: in/IN\nscore +1 by rule place-on-landmark")


def test_any_text_stays_text_in_well_formed_xml(chain_of):
    document = svg.write(chain_of(["<script>", "&amp;", "]]>", "\x00\udc80\uffff"])).encode()
    assert {"<script>", "&amp;", "]]>", "\ufffd" * 3} <= set(texts(document, "text"))


def test_several_sentences_make_one_document(park, chain_of):
    documents = [svg.write(park), svg.write(chain_of(["</svg>"]))]
    whole = svg.gather(documents)
    assert {"1. We toured the park in Oslo .", "Oslo", "2. </svg>", "</svg>"} <= set(texts(whole, "text"))
    heights = [int(ElementTree.fromstring(document).get("height")) for document in [whole, *documents]]
    assert heights[0] >= heights[1] + heights[2]
    assert texts(svg.gather([]), "text") == []


def test_a_long_sentence_wraps_and_nothing_overlaps(sentence_from):
    phrase = "(PP|NMOD|-1 (IN* beside) (NP|PMOD (DT the) (JJ weathered) (NN* lighthouse)))"
    sentence = sentence_from(f"(NP* (NP* (NNS* Gulls)) {phrase * 13})")
    layout = lay_out(sentence.tree, sentence.tokens)
    words = sorted(
        (cell for cell in layout.cells if cell.word), key=lambda cell: (cell.y + cell.height, cell.x)
    )
    assert [cell.word for cell in words] == sentence.text.split()
    assert WIDTH // 2 < layout.width <= WIDTH
    assert all(cell.label.width <= cell.width for cell in layout.cells)
    assert sum(cell.label.score == "-1" for cell in layout.cells) == 13
    assert_apart(layout)


def assert_apart(layout):
    for a, b in itertools.combinations(layout.cells, 2):
        assert a.x + a.width <= b.x or b.x + b.width <= a.x or a.y + a.height <= b.y or b.y + b.height <= a.y
    assert all(0 <= cell.x <= layout.width - cell.width for cell in layout.cells)
    assert all(0 <= cell.y <= layout.height - cell.height for cell in layout.cells)


def test_in_any_tree_words_are_in_order_and_nothing_overlaps(parser):
    text = "the old pilot sold a boat to friends , and said that it sank in Oslo uncharacteristically"
    pool = text.split()
    chance = random.Random(19)
    for _ in range(30):
        sentence = parser.parse_tokens(chance.choices(pool, k=chance.randint(1, 25)))
        tree, tokens = sentence.tree, sentence.tokens
        for layout in (
            branching.lay_out(tree, tokens),
            branching.lay_out(penn_shaped(tree), tokens),
            arcs.lay_out(arcs.dependencies(sentence, tree), tokens),
        ):
            words = sorted((cell for cell in layout.cells if cell.word), key=lambda c: c.x + c.width / 2)
            assert [cell.word for cell in words] == [token.text for token in tokens]
            assert_apart(layout)
        (written,) = parse_trees(sentence.to_penn())
        assert [leaf.label for leaf in written.leaves()] == [n.cat for n in nodes(tree) if not n.children]
        assert [node.cat for node in nodes(penn_shaped(tree))] == re.findall(r"\((\S+)", sentence.to_penn())


def test_every_category_and_function_of_the_grammar_is_explained(parser):
    tables, glossary = parser.pipeline.overlay.tables, glossary_of("")
    categories = {kind.cat for kind in [*tables.networks.values(), *tables.chunks.values()]}
    missing = [name for name in categories if not meaning(glossary, "categories", name)]
    missing += [arc.function for arc in tables.arcs if not meaning(glossary, "functions", arc.function)]
    assert not missing, "add these to the general pack's labels.toml"


def test_the_command_takes_a_style_and_labels(run_rh):
    parse = "parse", "--text", "The dog barked.", "--format"
    assert {"nsubj", "root"} <= set(texts(run_rh(*parse, "svg", "--style", "arcs").stdout, "text"))
    bars = run_rh(*parse, "svg", "--style", "bars", "--labels", "penn", "--jobs", 2).stdout
    assert "VP" in texts(bars, "text") and "<path" not in bars
    assert "--format svg" in run_rh(*parse, "ptb", "--style", "bars", status=2).stderr


def test_an_unknown_style_is_refused(park):
    with pytest.raises(SetupError, match="branching, bars, arcs"):
        svg.write(park, "tree")


def test_a_sentence_draws_itself_in_a_notebook(ambiguous):
    assert "Oslo" in texts(ambiguous._repr_svg_(), "text")
    fragment = ElementTree.fromstring(ambiguous._repr_html_())
    assert len(list(fragment.iter(SVG + "svg"))) == 2
    assert fragment.find("details/summary").text == "reading 2 of 2, score 0"
