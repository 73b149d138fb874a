"""One spelling for all the typographic variants of a token. Every later stage sees only this form."""

from __future__ import annotations

import re
import unicodedata
from typing import Final

from rhframe.base.limits import TOKEN_CHARACTERS

# A pattern for a terminal's colour code, a control character, a soft hyphen, a zero-width character,
# a direction mark or a variation selector.
INVISIBLE: Final = (
    "\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e"
    "\u2060-\u2064\u2066-\u2069\ufe00-\ufe0f\ufeff]"
)
# Variants that stand for one plain character, so that replacing them moves no offset.
PLAIN_CHARACTERS: Final[dict[int, str]] = {
    **{ord(variant): '"' for variant in "“”„‟«»″"},
    **{ord(variant): "'" for variant in "‘’‚‛‹›′´ʼ"},
    **{ord(variant): "-" for variant in "‐‑‒−"},
    **{ord(variant): "—" for variant in "―⸺"},
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
    ord("。"): ".",
}

_HIDDEN: Final = re.compile(INVISIBLE)
_SPELT_OUT: Final[dict[int, str]] = {
    **PLAIN_CHARACTERS,
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)},  # ligatures
    **{ord(variant): "--" for variant in "—―⸺"},
    ord("–"): "-",
    ord("…"): "...",
    ord("\xa0"): " ",
}
_WHOLE: Final = {
    "``": '"',
    "''": '"',
    "`": "'",
    "–": "--",
    "---": "--",
    "----": "--",
    "..": "...",
    "....": "...",
    "-LRB-": "(",
    "-RRB-": ")",
    "-LSB-": "[",
    "-RSB-": "]",
    "-LCB-": "{",
    "-RCB-": "}",
}


def normal_form(token_text: str) -> str:
    """The token in plain typography, with its case kept. It is never empty unless the token is.

    All double quotes become `"`, single ones `'`, dashes `--` and ellipses `...`. Accents are composed,
    invisible characters dropped, and treebank escapes undone.
    """
    text = token_text
    if len(text) > TOKEN_CHARACTERS:
        text = text[: TOKEN_CHARACTERS // 2] + text[-(TOKEN_CHARACTERS // 2) :]
    if text.isascii():
        if text.isalnum():
            return text
        text = _HIDDEN.sub("", text) or text
    else:
        text = unicodedata.normalize("NFC", _HIDDEN.sub("", text) or text)
        text = _WHOLE.get(text, text).translate(_SPELT_OUT)
    if "\\" in text:
        text = text.replace("\\/", "/").replace("\\*", "*")
    return _WHOLE.get(text, text)
