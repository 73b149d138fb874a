import csv
import html
import json
import re
import zipfile

import docx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rhframe import InputError

PAGE = """<!DOCTYPE html>\r\n<html><head><title>Boats</title><style>p { color: red }</style>
<script>if (a < b) say("<p>No.</p>")</script></head><body><!-- No. --><![odd]>
<h1>A new boat</h1><p>The <b>old</b>   pilot sold\r\n  <a href="http://x.org/boat">the boat</a> &amp; its
sail.<sup>2</sup> It was un<i>safe</i>.<pre>no = 1</pre><div hidden>No.</div>
<ul><li>red paint<li>a mast <code>no()</code></ul><table><tr><td>one cell<td>two cells</table>
<p>See <a href="http://x.org">http://x.org</a> if 1 < 2.</body></html>"""
MARKDOWN = """---\r\ntitle: No\r\n---\r\nBoats\r\n=====\r\n\r\n## A new boat ##\r
> The **old**   pilot sold\r
> [the boat](http://x.org/boat "the boat") &amp; its
sail.<sup>2</sup> It was un*safe*\\.

```python
no = 1
```

    no = 2

![No](no.png)

1. red paint
2. [x] a mast `no()`

| one cell | two cells |
|---|---|

<p>See <script>no</script>if 1 &lt; 2.</p>

[no]: http://x.org
"""
PROSE = [
    *["Boats", "A new boat", "The old pilot sold the boat & its sail.²", "It was unsafe."],
    *["red paint", "a mast", "one cell", "two cells", "See if 1 < 2."],
]


@pytest.mark.parametrize(
    ("name", "source"), [("a.html", PAGE), ("a.txt", PAGE), ("a.md", MARKDOWN)], ids="012"
)
def test_the_prose_is_parsed_and_offsets_point_into_the_source(read, name, source):
    sentences = read(name, source).sentences()
    assert [sentence.text for sentence in sentences] == PROSE
    tokens = [token for sentence in sentences for token in sentence.tokens]
    unlike = {t.text: source[t.start : t.end] for t in tokens if source[t.start : t.end] != t.text}
    assert unlike.pop("&") == "&amp;" and unlike.pop("²") == "2"
    assert unlike in ({"unsafe": "un<i>safe"}, {"unsafe": "un*safe", "<": "&lt;"})
    assert sentences[2].root.text == PROSE[2]
    assert source[sentences[2].tokens[5].start :].startswith(("boat</a>", "boat]("))


def test_a_page_is_read_in_the_code_page_that_it_names(read):
    assert read("a.html", '<meta charset="windows-1250"><p>Wałęsa won.'.encode("cp1250")).texts == [
        "Wałęsa won."
    ]


def test_markup_that_never_ends_or_nests_too_deep_is_reported(read):
    found = read("a.html", "<p>It rose.\n<!-- It fell." + "<a " * 50_000)
    assert found.texts == ["It rose."] and "a.html:2: a tag, script or comment never ends" in found.notes[0]
    assert read("a.html", "<div>" * 5000 + "It rose.").texts == ["It rose."]
    with pytest.raises(InputError, match="nested deeper than the limit"):
        read("a.md", "> " * 5000 + "It rose.")


def test_a_word_document(read):
    def write(path):
        document = docx.Document()
        document.add_heading("A new boat")
        paragraph = document.add_paragraph("The pi")
        paragraph.add_run("lot sold it.").bold = True
        paragraph.add_run("2").font.superscript = True
        paragraph.add_run(" Secret.").font.hidden = True
        document.add_paragraph("no = 1", document.styles.add_style("Source Code", 1))
        document.add_paragraph("red paint", "List Bullet")
        for cell, text in zip(document.add_table(1, 2).rows[0].cells, ["one cell", "two cells"], strict=True):
            cell.text = text
        document.save(path)

    sentences = read("a.docx", write).sentences()
    assert [s.text for s in sentences] == [
        "A new boat",
        "The pilot sold it.²",
        "red paint",
        "one cell",
        "two cells",
    ]
    assert sentences[1].start == len("A new boat\n")


def test_tracked_changes_text_boxes_and_footnotes(read):
    def run(text):
        return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'

    box = f"<w:txbxContent><w:p>{run('In a box.')}</w:p></w:txbxContent>"
    body = (
        f"<w:p>{run('It ')}<w:del>{run('rose')}</w:del><w:ins>{run('sank.')}</w:ins>"
        "<w:r><w:instrText>HYPERLINK http://x.org</w:instrText></w:r>"
        f"<w:r><w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback></w:r></w:p>"
    )

    def write(path):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("[Content_Types].xml", "<Types/>")
            for part, content in (("footnotes", f"<w:p>{run('A note.')}</w:p>"), ("document", body)):
                archive.writestr(f"word/{part}.xml", f'<w:{part} xmlns:w="w">{content}</w:{part}>')

    assert read("a.docx", write).texts == ["In a box.", "It sank.", "A note."]


def conllu(*words):
    return "".join(f"{number}\t{word}" + "\t_" * 7 + f"\t{misc}\n" for number, word, misc in words)


def test_treebanks_give_their_tokens_and_a_bad_sentence_is_named(read):
    good = conllu((1, "New York", "_"), ("2-3", "won't", "SpaceAfter=No"), (2, "wo", "_"), (3, "n't", "_"))
    text = f"# sent_id = a\n{good}{conllu((4, '.', '_'))}\n1\tcut short\n\n{conllu((1, 'Go.', '_'))}"
    found = read("a.conllu", text, keep=("sent_id",))
    assert [(s.row, s.fields, s.text, [t.text for t in s.tokens]) for s in found.sentences()] == [
        (1, {"sent_id": "a"}, "New York won't.", ["New York", "wo", "n't", "."]),
        (3, {"sent_id": None}, "Go.", ["Go."]),
    ]
    assert len(found.faults) == 1 and "a.conllu:8: " in found.faults[0]

    trees = "( (S (NP-SBJ (-NONE- *))\n  (VP (VB Go) (-LRB- -LRB-))) )\n( (S (NN cut)\n( (NP (NN U.S.)) )\n"
    for name in ("a.mrg", "a.txt"):
        found = read(name, trees)
        assert [[token.text for token in s.tokens] for s in found.sentences()] == [["Go", "("], ["U.S."]]
        assert len(found.faults) == 1 and f"{name}:3: " in found.faults[0]


@pytest.mark.parametrize(
    "text", ["(A) The boat (a yawl) sank.", "{Name} is here.", "[1] It sank.", "<b> is a tag.", "1\tIt sank."]
)
def test_prose_is_not_taken_for_markup(read, text):
    found = read("a.txt", text)
    assert (found.texts, found.notes) == ([text], [])


def test_the_content_is_checked_and_input_overrides(read):
    for name in ("a.json", "a.html", "a.docx", "a.conllu", "a.mrg"):
        found = read(name, "It sank.")
        assert found.texts == ["It sank."] and "read as plain text" in found.notes[0]
    assert read("a.html", "<p>It sank.", input="text").texts == ["<p>It sank."]
    assert read("a.txt", "<p>It sank.", input="html").texts == ["It sank."]
    assert "looks like a table" in read("a.txt", "id,text\n1,It rose.\n2,It fell.\n").notes[0]
    with pytest.raises(InputError, match=r"PDF.*pdftotext .*a\.csv"):
        read("a.csv", b"%PDF-1.7\n")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("今天天气很好，我们去公园散步。", "gbk"),
        ("오늘은 날씨가 좋아서 공원에 갔습니다.", "cp949"),
        ("Вчера мы долго гуляли в парке, а потом пошли домой.", "utf-8"),
        ("Der Hund läuft schnell über die Straße und bellt laut.", "cp1252"),
        ("El piloto vendió el barco a un granjero que vive cerca del río.", "utf-8"),
    ],
)
def test_another_language_is_decoded_and_gets_one_warning(read, text, encoding):
    found = read("a.txt", f"{text}\n\n".encode(encoding) * 3)
    assert found.texts == [text] * 3
    assert sum("does not look like English" in note for note in found.notes) == 1


@pytest.mark.parametrize("encoding", ["gbk", "cp949"])
def test_english_in_an_east_asian_code_page(read, encoding):
    text = "We don’t know “why”, and it’s 5°C."
    found = read("a.txt", text.encode(encoding))
    assert found.texts == [text] and not any("English" in note for note in found.notes)


@pytest.mark.parametrize(
    "text", ["red paint\nblue rope\nsmall brass hinges", "Kinase assays showed phosphorylation."]
)
def test_terse_english_gets_no_warning(read, text):
    assert read("a.txt", text).notes == []


def containers(paragraphs):
    def table(path):
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter="\t" if path.suffix == ".tsv" else ",").writerows(rows)

    def workbook(path):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)

    def document(path):
        word = docx.Document()
        for paragraph in paragraphs:
            word.add_paragraph(paragraph)
        word.save(path)

    rows = [("id", "text"), *enumerate(paragraphs)]
    records = [{"id": number, "text": text} for number, text in rows[1:]]
    return {
        "a.csv": table,
        "a.tsv": table,
        "a.xlsx": workbook,
        "a.docx": document,
        "a.json": json.dumps(records, indent=2),
        "a.jsonl": "\n".join(map(json.dumps, records)),
        "a.html": "".join(f"<p><span>{html.escape(text)}</span>\n" for text in paragraphs),
        "a.md": "\n\n".join(re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text) for text in paragraphs),
    }


SUBJECTS = ["The pilot", "Dr. Roe's son", "AT&T", "Zoë, a vet,", "The **new** firm", "“Nobody”"]
ENDS = [
    "sold 3 boats; we left.",
    'said "no, never".',
    "paid <$5 | day.",
    "left.[2]",
    "won't go (yet)!",
    "in a\\b",
]
sentences = st.tuples(st.sampled_from(SUBJECTS), st.sampled_from(ENDS)).map(" ".join)


@settings(derandomize=True, max_examples=12, deadline=None, database=None)
@given(st.lists(st.lists(sentences, min_size=1, max_size=2).map(" ".join), min_size=1, max_size=3))
def test_the_same_prose_gives_the_same_trees_in_every_container(read, paragraphs):
    def trees(name, content):
        options = {} if name.endswith(("txt", "docx", "html", "md")) else {"field": "text"}
        found = [json.loads(sentence.to_json()) for sentence in read(name, content, **options).sentences()]
        return [(one["text"], one["tree"]) for one in found]

    expected = trees("a.txt", "\n\n".join(paragraphs))
    for name, content in containers(paragraphs).items():
        assert trees(name, content) == expected, name


PIECES = [
    *"<>&*_`[]()|\\\"',;\t\n\r #-!{}:",
    "<p>",
    "</a>",
    "<!--",
    "&amp;",
    "word",
    "It sank.",
    "1.",
    "\0",
    "~~",
]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_is_read_or_refused_as_any_kind(read, text):
    for kind in ("csv", "json", "jsonl", "html", "markdown", "conllu", "ptb"):
        try:
            found = read("fuzz", text, input=kind)
        except InputError as error:
            assert "fuzz" in str(error)
            continue
        for passage in found.passages:
            for word in re.finditer("word", passage.text) if passage.excerpt else ():
                start, end = passage.excerpt.span(passage.start + word.start(), passage.start + word.end())
                assert text[start:end] == "word"
