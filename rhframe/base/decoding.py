"""From bytes to text, a block at a time. What cannot be decoded with confidence is refused."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from rhframe.base.errors import InputError

# The little-endian mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an old or encrypted office document",
    b"{\\rtf": "an RTF document",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_CONVERSIONS = {
    b"%PDF-": "Convert it with: pdftotext {name}",
    b"\xd0\xcf\x11\xe0": "Save it as .docx or .xlsx, with no password.",
    b"{\\rtf": "Save it as .docx or as plain text.",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_FIX = "Name its encoding with --encoding, or save it as UTF-8."


@dataclass(frozen=True)
class Decoding:
    """What a reader that knows the kind of file can add to the detection of its encoding."""

    # The encoding that the file names in its own text. It counts if the bytes are not UTF-8.
    declared: str = ""
    # Stray bytes in UTF-8 become lone surrogates, so that the reader can refuse their row alone.
    lenient: bool = False
    # Is told of a code page that was detected, other than Windows-1252.
    tell: Callable[[str], object] = str


def check_encoding(name: str) -> str:
    """The standard name of a text encoding."""
    try:
        b"a".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {name!r}. Try utf-8, utf-16, cp1252 or latin-1.") from None


def decode(
    blocks: Iterable[bytes], name: str, encoding: str | None = None, how: Decoding | None = None
) -> Iterator[str]:
    """The text of a stream, without its byte-order mark. An empty block gives an empty string."""
    decoder = _Decoder(name, check_encoding(encoding) if encoding else "", how or Decoding())
    for block in blocks:
        text = decoder.read(block, final=False) if block else ""
        if text or not block:
            yield text
    if text := decoder.read(b"", final=True):
        yield text


def _evident_encoding(head: bytes) -> str:
    """The encoding that a byte-order mark declares, or that the zero bytes of Latin letters betray."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2], head[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 2 > len(high) > 1 and low.count(0) * 20 < len(low):
            return encoding
    return ""


def _is_mostly_utf8(data: bytes) -> bool:
    """Double-byte code pages give valid UTF-8 here and there, but far more that is invalid."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - invalid >= invalid


class _Decoder:
    """Without a mark, the first block with bytes beyond ASCII decides between UTF-8 and a code page."""

    def __init__(self, name: str, encoding: str, how: Decoding) -> None:
        self._name = name
        self._encoding = encoding
        self._how = how
        # A code page that was chosen for giving Western words must keep giving them.
        self._unlikely: Callable[[str], re.Match[str] | None] | None = None
        self._head = b""
        self._codec: codecs.IncrementalDecoder | None = None
        self._started = False
        self._line = 1

    def read(self, block: bytes, *, final: bool) -> str:
        if self._codec is None:
            self._head += block
            if len(self._head) < 4 and not final and not self._head.endswith(b"\n"):
                return ""
            block = self._head
            self._codec = self._open(block)
        text = self._decode(self._codec, block, final)
        if text and not self._started:
            self._started = True
            text = text.removeprefix("\ufeff")
            self._refuse_binary(text)
        if self._unlikely and (found := self._unlikely(text)):
            raise InputError(
                f"{self._name}:{self._line + text.count(chr(10), 0, found.start())}: the encoding is not "
                f"UTF-8, and as {self._encoding} it gives the unlikely {found[0][:40]!r}. {_FIX}"
            )
        self._line += text.count("\n")
        return text

    def _open(self, head: bytes) -> codecs.IncrementalDecoder:
        for signature, what in _SIGNATURES.items():
            if head.startswith(signature):
                from shlex import quote

                fix = _CONVERSIONS.get(signature, "Extract its text first.").format(name=quote(self._name))
                raise InputError(f"{self._name}: this is {what}, binary and not text. {fix}")
        evident = _evident_encoding(head)
        # Python's own "utf-16" insists on a mark.
        if not self._encoding or (self._encoding == "utf-16" and evident.startswith("utf-16")):
            self._encoding = evident
        return codecs.getincrementaldecoder(self._encoding or "utf-8")()

    def _decode(self, codec: codecs.IncrementalDecoder, block: bytes, final: bool) -> str:
        try:
            text = codec.decode(block, final)
        except UnicodeDecodeError as error:
            return self._recover(codec, error, final)
        except UnicodeError as error:
            raise InputError(
                f"{self._name}: cannot decode it as {self._encoding} ({error}). {_FIX}"
            ) from None
        if not self._encoding and not text.isascii():
            self._encoding = "utf-8"
        return text

    def _recover(self, codec: codecs.IncrementalDecoder, error: UnicodeDecodeError, final: bool) -> str:
        data = error.object
        if not self._started:
            self._refuse_binary(data.decode(self._encoding or "utf-8", "replace"))
        line = self._line + data.count(b"\n", 0, error.start)
        if not self._encoding and not _is_mostly_utf8(data):
            self._encoding = self._how.declared or self._code_page(data, line)
            self._codec = codecs.getincrementaldecoder(self._encoding)()
            return self._decode(self._codec, data, final)
        self._encoding = self._encoding or "utf-8"
        if self._how.lenient and self._encoding == "utf-8" and codec.errors == "strict":
            codec.reset()
            codec.errors = "surrogateescape"
            return codec.decode(data, final)
        raise InputError(
            f"{self._name}:{line}: byte 0x{data[error.start]:02X} is not valid {self._encoding}. "
            "Remove it, or name the right encoding with --encoding."
        ) from None

    def _code_page(self, data: bytes, line: int) -> str:
        from rhframe.base import code_pages

        encoding, western, candidates = code_pages.judge(data)
        self._unlikely = code_pages.unlikely_word if western else None
        if not encoding:
            perhaps = f" It may be {' or '.join(candidates)}." if candidates else ""
            raise InputError(
                f"{self._name}:{line}: the encoding is not UTF-8, and is in doubt.{perhaps} {_FIX}"
            ) from None
        if encoding != code_pages.WESTERN:
            self._how.tell(f"{self._name}: read as {encoding}. If that is wrong, use --encoding.")
        return encoding

    def _refuse_binary(self, text: str) -> None:
        # A stray control character does not make a file binary.
        sample = text[:4096]
        if len(_CONTROL.findall(sample)) > 1 + len(sample) // 25:
            raise InputError(
                f"{self._name}: this is binary data. If it is text, name its encoding with --encoding."
            )
