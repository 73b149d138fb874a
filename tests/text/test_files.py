import codecs
import gzip
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rhframe import InputError
from rhframe.base import limits
from rhframe.base.decoding import decode
from rhframe.base.files import files_under, read_text

TEXT = "Zoë’s café—“the best”—costs €5…\nIt shut at 3°C.\n"
FORMS = {
    "utf-8": TEXT.encode(),
    "utf-8 mark": codecs.BOM_UTF8 + TEXT.encode(),
    "utf-16 mark": TEXT.encode("utf-16"),
    "utf-16-be mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16-le": TEXT.encode("utf-16-le"),
    "utf-16-be": TEXT.encode("utf-16-be"),
    "utf-32 mark": TEXT.encode("utf-32"),
    "cp1252": TEXT.encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "gzip": gzip.compress(TEXT.encode("utf-16")),
    "gzip members": gzip.compress(TEXT.encode()[:3]) + gzip.compress(TEXT.encode()[3:]) + bytes(8),
}


def read(tmp_path, data, encoding=None):
    (tmp_path / "in.txt").write_bytes(data)
    return read_text(tmp_path / "in.txt", encoding)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_text(tmp_path, form):
    assert read(tmp_path, FORMS[form]) == TEXT


@pytest.mark.parametrize("form", ["utf-8", "utf-8 mark", "utf-16 mark", "cp1252"])
def test_a_block_may_end_inside_a_character(form):
    assert "".join(decode((bytes([byte]) for byte in FORMS[form]), "pipe")) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_first_accent_may_come_late(tmp_path, encoding):
    text = "plain\n" * 30_000 + TEXT
    assert read(tmp_path, gzip.compress(text.encode(encoding))) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Это текст", "cp1251"),
        ("the café", "mac-roman"),
        ("don’t", "mac-roman"),
        ("the café", "cp850"),
        ("Wałęsa", "cp1250"),
        ("日本語です", "shift-jis"),
    ],
)
def test_another_code_page_is_refused_until_it_is_named(tmp_path, text, encoding):
    data = f"First.\n{text}\n".encode(encoding)
    with pytest.raises(InputError, match=r"in.txt:2: .*--encoding"):
        read(tmp_path, data)
    assert read(tmp_path, data, encoding) == f"First.\n{text}\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (random.Random(1).randbytes(3000), "binary"),
        (bytes(100), "binary"),
        (b"%PDF-1.7\nplain enough", "PDF"),
        (gzip.compress(TEXT.encode())[:-12], "gzip"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        ("café\n".encode() + "café\n".encode("cp1252"), ":2: byte 0xE9"),
        ("café\n".encode() + b"plain\n" * 9000 + b"caf\xe9\n", ":9002: byte 0xE9"),
    ],
    ids=range(7),
)
def test_what_cannot_be_decoded_is_named_with_its_cause(tmp_path, data, cause):
    with pytest.raises(InputError, match=f"in.txt.*{cause}"):
        read(tmp_path, data)


def test_a_stray_control_character_is_not_binary(tmp_path):
    assert read(tmp_path, b"A line\x00 of text.\x1a") == "A line\x00 of text.\x1a"


def test_missing_files_folders_and_unknown_encodings(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="Unknown encoding"):
        read(tmp_path, b"text", "base64")


def test_the_size_limit_holds_after_decompression(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_CHARACTERS", 100_000)
    with pytest.raises(InputError, match="100,000 characters"):
        read(tmp_path, gzip.compress(b"a" * 1_000_000))


def test_a_folder_is_read_in_order_without_hidden_files_or_loops(tmp_path):
    for name in ("b.txt", "a/z.txt", ".git/config", "out/b.txt.json"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    assert list(files_under(tmp_path, leave_out=tmp_path / "out")) == [
        tmp_path / "a/z.txt",
        tmp_path / "b.txt",
    ]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE]), st.lists(st.binary(max_size=20)))
def test_any_bytes_give_valid_text_or_a_refusal(mark, blocks):
    try:
        text = "".join(decode([mark, *blocks], "fuzz"))
    except InputError as error:
        assert str(error).startswith("fuzz")
    else:
        assert len(text.encode().decode()) <= len(mark) + sum(map(len, blocks))
