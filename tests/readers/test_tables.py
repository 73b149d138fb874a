import datetime
import gzip
import json
import zipfile

import openpyxl
import pytest

from rhframe import InputError
from rhframe.base import limits

FIRST, SECOND = 'She said "no", twice.', "The café shut; we left."
CSV = 'id,text\n1,"She said ""no"", twice."\n2,The café shut; we left.\n'
TABLES = {
    "commas.csv": CSV,
    "semicolons.csv": 'id;text\r\n1;"She said ""no"", twice."\r\n2;"The café shut; we left."\r\n',
    "bars.csv": f"id|text\r1|{FIRST}\r2|{SECOND}",
    "hint.csv": f"sep=~\nid~text\n1~{FIRST}\n2~{SECOND}\n",
    "unquoted.tsv": f"id\ttext\n1\t{FIRST}\n2\t{SECOND}\n",
    "tabs.csv": f"id\ttext\n1\t{FIRST}\n2\t{SECOND}\n".encode("utf-16"),
    "backslashes.csv": CSV.replace('""', '\\"'),
    "single quotes.csv": f"'id','text'\n'1','{FIRST}'\n'2','{SECOND}'\n",
    "spaced.csv": f'id, text\n1, "She said ""no"", twice."\n2, "{SECOND}"\n',
    "western.csv": CSV.encode("cp1252"),
    "packed.csv.gz": gzip.compress(CSV.encode("utf-8-sig")),
    "one column.csv": f"text\n{FIRST}\n{SECOND}\n",
    "fenced.csv": f"{CSV}  \n```\n",
    "index.csv": CSV.replace("id,", ",", 1),
}
RECORDS = [{"id": 1, "text": FIRST}, {"id": 2, "text": SECOND}]
JSON = {
    "array.json": json.dumps(RECORDS, indent=1),
    "lines.jsonl": "\n".join(map(json.dumps, RECORDS)),
    "lines.json": "\n".join(map(json.dumps, RECORDS)),
    "lines.txt": "\n".join(map(json.dumps, RECORDS)),
    "array.jsonl": json.dumps(RECORDS),
    "objects.json": "\n".join(json.dumps(record, indent=1) for record in RECORDS),
    "wrapped.json": json.dumps({"count": 2, "reply": {"items": RECORDS}}),
    "columns.json": json.dumps({"id": {"0": 1, "1": 2}, "text": {"0": FIRST, "1": SECOND}}),
    "lists.json": json.dumps({"id": [1, 2], "text": [FIRST, SECOND]}),
    "keyed.json": json.dumps(dict(zip("ab", RECORDS, strict=True))),
    "fenced.json": f"```json\n{json.dumps(RECORDS)}\n```\n",
    "strings.json": json.dumps([FIRST, SECOND]),
}


def workbook(*sheets):
    def write(path):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets:
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(path)

    return write


@pytest.mark.parametrize("field", [None, "text"])
@pytest.mark.parametrize("name", [*TABLES, *JSON])
def test_each_form_gives_the_same_rows(read, name, field):
    found = read(name, (TABLES | JSON)[name], field=field)
    first = 2 if name in TABLES else 1
    assert (found.rows, found.faults) == ([(first, FIRST), (first + 1, SECOND)], [])
    assert any("parsing the field 'text'" in note for note in found.notes) == (field is None)


@pytest.mark.parametrize("field", [None, "Comment"])
@pytest.mark.parametrize("title", ["Survey of 2024", "Survey of 2024,,", "Survey, all shops"])
def test_rows_are_numbered_as_a_spreadsheet_shows_them(read, title, field):
    text = (
        f'{title}\n\nID,Name,Comment\na,Ann Lee,"It broke\nat once."\n,,\n\nb,Bo Li,\nc,Cy Roe,We like it.\n'
    )
    found = read("titled.csv", text, field=field, keep=("id",))
    assert [(s.row, s.fields, s.start, s.text) for s in found.sentences()] == [
        (4, {"id": "a"}, 0, "It broke\nat once."),
        (8, {"id": "c"}, 0, "We like it."),
    ]
    assert "the header is row 3" in found.notes[0]


def test_quotes_that_were_not_doubled_are_text(read):
    assert read("a.csv", 'id,text\n1,"Yes, a "new" boat."\n').texts == ['Yes, a "new" boat.']


def test_a_header_holds_against_rows_that_are_too_wide(read):
    found = read("a.csv", "id,text\n1,Yes, it is.\n2,No, it is not.\n3,We like it.\n")
    assert (found.texts, len(found.faults)) == (["We like it."], 2)


def test_a_table_with_no_text_gets_a_warning(read):
    assert "no row has any text in the field 'text'" in read("a.csv", "id,text\n1,\n", field="text").notes[0]


def test_a_table_with_no_header_loses_no_row(read):
    assert read("bare.csv", "1,It broke at once.\n2,We like it.\n").texts == [
        "It broke at once.",
        "We like it.",
    ]
    assert read("bare.csv", "It broke, sadly.\nWe like it.\n").texts == ["It broke, sadly.", "We like it."]


def test_the_fields_are_listed_when_the_choice_is_not_plain(read):
    text = "id,question,answer\n1,Did it rain today?,It rained all day.\n"
    with pytest.raises(InputError, match=r"'question', 'answer' all hold text.*--field.*'id'"):
        read("two.csv", text)
    with pytest.raises(InputError, match=r"no field 'answr'. Did you mean 'answer'"):
        read("two.csv", text, field="answr")
    with pytest.raises(InputError, match="no field 'key'"):
        read("two.csv", text, field="answer", keep=("key",))
    with pytest.raises(InputError, match="no field holds plain text"):
        read("numbers.csv", "x,y\n1,2\n")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", 'id,text\n1,It rose.\n2,"It is open\n3,"It fell, hard."\n', "row 3: a quote"),
        ("a.csv", 'id,text\n1,It rose.\n2,It, is, wide\n3,"It fell, hard."\n', "row 3: it has 4 cells"),
        ("a.csv", 'id,text\n1,It rose.\n2\n3,"It fell, hard."\n', "row 3: it has no field"),
        (
            "a.csv",
            'id,text\né,It rose.\n2,b@d\né,"It fell, hard."'.encode().replace(b"@", b"\xff"),
            "3: byte",
        ),
        *[
            ("a.jsonl", f'{{"text": "It rose."}}\n{line}\n{{"text": "It fell, hard."}}', f"row 2: {cause}")
            for line, cause in [
                ('{"text": "cut', "it is not valid JSON"),
                ('{"body": "Hi."}', "it has no field"),
                ('{"text": 7}', "its field 'text' is not text"),
                ('{"a": ' + "[" * 100_000, "it is nested deeper"),
                ('{"a": ' + "[" * 60 + "]" * 60 + "}", "it is nested deeper"),
            ]
        ],
    ],
    ids=range(9),
)
def test_a_bad_row_is_named_and_the_others_are_read(read, name, content, cause):
    found = read(name, content, field="text")
    assert found.texts == ["It rose.", "It fell, hard."]
    assert len(found.faults) == 1 and cause in found.faults[0]


def test_a_long_cell_and_a_long_array_cross_blocks(read):
    long = "It rained.\n" * 20_000
    assert len(read("long.csv", f'id,text\n1,"{long}"\n2,We left.\n').texts) == 20_001
    records = [{"n": number * 1.5, "text": f"Boat {number} sank."} for number in range(5000)]
    assert read("long.json", json.dumps(records)).texts == [record["text"] for record in records]


def test_nested_fields_and_values_that_are_kept(read):
    line = '{"user": {"id": 7, "tags": ["a"]}, "review": {"body": "We like it."}, "stars": NaN}\n'
    (sentence,) = read(
        "nested.jsonl", line, field="review.body", keep=("user", "user.id", "stars")
    ).sentences()
    assert sentence.fields == {"user": {"id": 7, "tags": ["a"]}, "user.id": 7, "stars": None}
    again = sentence.from_json(sentence.to_json())
    assert (again.row, again.fields) == (1, sentence.fields)


def test_broken_json_is_located(read):
    with pytest.raises(InputError, match=r"cut.json:3: this is not valid JSON"):
        read("cut.json", '[\n{"text": "It rose."},\n{"text" "It fell."}]')


def test_cells_may_hold_tokens(read):
    (sentence,) = read("tokens.csv", "id,text\n1,We can't go.\n", field="text", input="tokens").sentences()
    assert [token.text for token in sentence.tokens] == ["We", "can't", "go."]


def test_a_workbook(read):
    table = [
        ["Survey"],
        [],
        ["id", "day", "text"],
        [1.0, datetime.date(2024, 5, 1), FIRST],
        [],
        [2, None, SECOND],
    ]
    write = workbook(("Cover", [["Our survey"]]), ("Data", table), ("More", [["text"], ["It sank."]]))
    found = read("book.xlsx", write, keep=("id", "day"))
    assert [(s.row, s.fields, s.text) for s in found.sentences()] == [
        (4, {"id": "1", "day": "2024-05-01"}, FIRST),
        (6, {"id": "2", "day": ""}, SECOND),
    ]
    assert "'Data' is read, and not 'Cover', 'More'" in found.notes[0]
    assert read("misnamed.csv", write, sheet="More").texts == ["It sank."]
    with pytest.raises(InputError, match=r"no sheet 'Date'.*'Data'"):
        read("book.xlsx", write, sheet="Date")


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"xl/workbook.xml": " " * 20_000_000}, f"{limits.ARCHIVE_RATIO} times its size"),
        ({f"word/{number}": "" for number in range(limits.ARCHIVE_MEMBERS)}, "members"),
        ({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "DOCTYPE"),
        ({"word/document.xml": "<a>" * 1000}, "nested deeper"),
        ({"word/document.xml": "<a><b></a>"}, "damaged"),
        ({"xl/workbook.xml": "<a/>"}, "damaged"),
        ({"notes.txt": "It rained."}, "Unpack it"),
    ],
    ids=range(7),
)
def test_archives_that_are_refused(read, members, cause):
    def write(path):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in {"[Content_Types].xml": "<a/>", **members}.items():
                archive.writestr(name, content)

    with pytest.raises(InputError, match=cause):
        read("odd.docx", write)
