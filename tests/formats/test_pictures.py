import itertools
from xml.etree import ElementTree

from rhframe.formats import svg
from rhframe.formats.layout import WIDTH, lay_out

SVG = "{http://www.w3.org/2000/svg}"


def texts(document, element):
    return ["".join(found.itertext()) for found in ElementTree.fromstring(document).iter(SVG + element)]


def test_svg_shows_labels_and_describes_heads_and_rules(park):
    document = svg.write(park)
    assert {"NP SUBJ", "VP*", "PP NMOD +1", "NN*", "park"} <= set(texts(document, "text"))
    assert "NP OBJ\nhead: park/NN\nfeatures: landmark noun" in texts(document, "title")
    assert "PP NMOD\nhead: in/IN\nscore +1 by rule place-on-landmark" in texts(document, "title")


def test_any_text_stays_text_in_well_formed_xml(chain_of):
    document = svg.write(chain_of(["<script>", "&amp;", "]]>", "\x00\udc80\uffff"])).encode()
    assert {"<script>", "&amp;", "]]>", "\ufffd" * 3} <= set(texts(document, "text"))


def test_several_sentences_make_one_document(park, chain_of):
    documents = [svg.write(park), svg.write(chain_of(["</svg>"]))]
    whole = svg.gather(documents)
    assert {"Oslo", "</svg>"} <= set(texts(whole, "text"))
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
    for a, b in itertools.combinations(layout.cells, 2):
        assert a.x + a.width <= b.x or b.x + b.width <= a.x or a.y + a.height <= b.y or b.y + b.height <= a.y


def test_a_sentence_draws_itself_in_a_notebook(ambiguous):
    assert "Oslo" in texts(ambiguous._repr_svg_(), "text")
    fragment = ElementTree.fromstring(ambiguous._repr_html_())
    assert len(list(fragment.iter(SVG + "svg"))) == 2
    assert fragment.find("details/summary").text == "reading 2 of 2, score 0"
