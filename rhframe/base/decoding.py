"""From bytes to text, a block at a time. What cannot be decoded with confidence is refused."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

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
    b"\xd0\xcf\x11\xe0": "an office document",
    b"{\\rtf": "an RTF document",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# What other code pages look like when read as Windows-1252.
_GARBLED = re.compile(
    r"""
      [À-ÿ‚ƒˆŠŒŽšœžŸ]{4}                                # Cyrillic, Greek, East Asian
    | [a-z][À-ÖØ-ÞŠŒŽŸ] | [ÒÔ][A-Z]?[a-z]{2}.{0,200}?[ÓÕ]   # Mac accents and quotes
    | [A-Za-z][‚ƒˆ‰‹˜¤¦¨¯¸¡¿]                           # DOS accents
    | [a-z][\x80-\xbf€„†‡•™›](?<![\xa0\xad´·®°±«»])[a-zà-ÿ]  # Central European letters
    | Ã[\xa0-\xbf] | â€ | Â[\xa0-\xbf]                  # UTF-8 with a damaged part
    """,
    re.VERBOSE,
)
_FIX = "Name its encoding with --encoding, or save it as UTF-8."


def check_encoding(name: str) -> str:
    """The standard name of a text encoding."""
    try:
        b"a".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {name!r}. Try utf-8, utf-16, cp1252 or latin-1.") from None


def decode(blocks: Iterable[bytes], name: str, encoding: str | None = None) -> Iterator[str]:
    """The text of a stream, without its byte-order mark. An empty block gives an empty string."""
    decoder = _Decoder(name, check_encoding(encoding) if encoding else "")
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


class _Decoder:
    """Without a mark, the first bytes beyond ASCII decide between UTF-8 and Windows-1252."""

    def __init__(self, name: str, encoding: str) -> None:
        self._name = name
        self._encoding = encoding
        self._guessed = False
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
        if self._guessed and (found := _GARBLED.search(text)):
            self._refuse_binary(text)
            line = self._line + text.count("\n", 0, found.start())
            sample = text[max(0, found.start() - 8) : found.start() + 12]
            raise InputError(
                f"{self._name}:{line}: the encoding is not UTF-8, "
                f"and as Windows-1252 it gives the unlikely {sample!r}. {_FIX}"
            )
        self._line += text.count("\n")
        return text

    def _open(self, head: bytes) -> codecs.IncrementalDecoder:
        for signature, what in _SIGNATURES.items():
            if head.startswith(signature):
                raise InputError(
                    f"{self._name}: this is {what}, binary and not text. Extract its text first."
                )
        evident = _evident_encoding(head)
        # Python's own "utf-16" insists on a mark.
        if not self._encoding or (self._encoding == "utf-16" and evident.startswith("utf-16")):
            self._encoding = evident
        return codecs.getincrementaldecoder(self._encoding or "utf-8")()

    def _decode(self, codec: codecs.IncrementalDecoder, block: bytes, final: bool) -> str:
        try:
            text = codec.decode(block, final)
        except UnicodeDecodeError as error:
            if not self._encoding and error.object[: error.start].isascii():
                self._encoding, self._guessed = "cp1252", True
                self._codec = codecs.getincrementaldecoder("cp1252")()
                return self._decode(self._codec, error.object, final)
            self._encoding = self._encoding or "utf-8"
            if not self._started:
                self._refuse_binary(error.object.decode(self._encoding, "replace"))
            line = self._line + error.object.count(b"\n", 0, error.start)
            tried = "UTF-8 or Windows-1252" if self._guessed else self._encoding
            raise InputError(
                f"{self._name}:{line}: byte 0x{error.object[error.start]:02X} is not valid {tried}. "
                "Remove it, or name the right encoding with --encoding."
            ) from None
        except UnicodeError as error:
            raise InputError(
                f"{self._name}: cannot decode it as {self._encoding} ({error}). {_FIX}"
            ) from None
        if not self._encoding and not text.isascii():
            self._encoding = "utf-8"
        return text

    def _refuse_binary(self, text: str) -> None:
        # A stray control character does not make a file binary.
        sample = text[:4096]
        if len(_CONTROL.findall(sample)) > 1 + len(sample) // 25:
            raise InputError(
                f"{self._name}: this is binary data. If it is text, name its encoding with --encoding."
            )
