"""What kind of file this is: by its extension, checked against how it begins."""

from __future__ import annotations

import codecs
import re
from pathlib import PurePath

from rhframe.trees import treebank

NAMES = {
    "text": "plain text",
    "csv": "CSV",
    "tsv": "TSV",
    "xlsx": "an Excel workbook",
    "json": "JSON",
    "jsonl": "JSON Lines",
    "run": "a stored run",
    "html": "HTML",
    "markdown": "Markdown",
    "docx": "a Word document",
    "conllu": "CoNLL-U",
    "ptb": "Penn Treebank trees",
}
TABLES = ("csv", "tsv", "xlsx", "json", "jsonl", "run")
_EXTENSIONS = {
    **dict.fromkeys([".csv", ".psv"], "csv"),
    **dict.fromkeys([".tsv", ".tab"], "tsv"),
    **dict.fromkeys([".xlsx", ".xlsm"], "xlsx"),
    ".json": "json",
    **dict.fromkeys([".jsonl", ".ndjson"], "jsonl"),
    **dict.fromkeys([".html", ".htm", ".xhtml"], "html"),
    **dict.fromkeys([".md", ".markdown", ".mdown", ".mkd"], "markdown"),
    **dict.fromkeys([".docx", ".docm"], "docx"),
    **dict.fromkeys([".conllu", ".conll"], "conllu"),
    **dict.fromkeys(treebank.SUFFIXES, "ptb"),
}
_COMMENTS = r"(?:\s*+[#*;%].*+)*+\s*+"
# Beginnings that no prose has.
_SIGNS = {
    "html": r"(?is)\s*+(?:<\?xml[^>]*+>\s*+)?(?:<!--.*?-->\s*+)*+<(?:!doctype\s+html|html|head|body)[\s>]",
    "run": r'\s*+\[?\s*+\{\s*+(?:"version"\s*:\s*\d+\s*,\s*"text"|(?=.*"ties")(?=.*"tokens").*"tree")',
    "json": r'\s*+\[?\s*+\{\s*+"[^"\n]*+"\s*+:',
    "conllu": _COMMENTS + r"1(?:-\d+)?(?:\t[^\t\r\n]*+){9}(?:[\r\n]|$)",
    "ptb": _COMMENTS + r"\((?:\s*+[A-Z][^\s()]*+)?(?:\s*+\([^\sa-z()][^\s()]*+)++\s++[^\s()]++\s*+\)\s*+[()]",
}
_FIRST_OF_A_SIGN = tuple("<[{#*;%1(")
# What a file must begin with, or hold, to be what its extension says.
_NEEDS = {
    "html": r"<[A-Za-z!/]|&#?\w+;",
    "json": r'\A\s*+(?:[\[{"]|//|```|\Z)',
    "jsonl": r'(?m)^[ \t]*+[\[{"]|\A\s*\Z',
    "conllu": rf"\t|\A{_COMMENTS}\Z",
    "ptb": rf"(?m)^[ \t]*+\(|\A{_COMMENTS}\Z",
}
_CHARSET = rb"""(?i)<(?:meta|\?xml)\b[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?\s*([\w-]+)"""


def by_extension(name: str) -> str:
    """The kind that a file's name promises."""
    return _EXTENSIONS.get(PurePath(name.lower().removesuffix(".gz")).suffix, "text")


def by_content(head: str, promised: str) -> str:
    """The kind of a text file that begins so. Its extension stands, unless the content is against it."""
    if promised == "markdown":  # it may hold anything
        return promised
    signs = _SIGNS.items() if head.lstrip().startswith(_FIRST_OF_A_SIGN) else ()
    found = next((kind for kind, sign in signs if re.match(sign, head)), "")
    if found == "json" and promised == "jsonl":
        return promised
    if found:
        return found
    if promised in ("xlsx", "docx") or (promised in _NEEDS and not re.search(_NEEDS[promised], head)):
        return "text"
    return promised


def is_run(head: str) -> bool:
    """Whether a file begins as a stored run does, even if its first lines are damaged."""
    starts = [head, *head.split("\n", 4)[1:]] if head.lstrip().startswith(("{", "[")) else []
    return any(re.match(_SIGNS["run"], start) for start in starts)


def looks_like_a_table(head: str) -> bool:
    """Whether a row of bare names is followed by rows with as many separators."""
    lines = head.splitlines()[:4]
    for mark in "\t,;|":
        if len(lines) > 2 and re.fullmatch(rf'"?\w[\w ]{{0,30}}"?(?:[{mark}]"?\w[\w ]{{0,30}}"?)+', lines[0]):
            return all(line.count(mark) >= lines[0].count(mark) for line in lines[1:3])
    return False


def declared_encoding(head: bytes) -> str:
    """The code page that an HTML page names. As in a browser, Latin-1 means Windows-1252."""

    found = re.search(_CHARSET, head[:4096])
    try:
        name = codecs.lookup(found[1].decode()).name if found else ""
        b"a".decode(name or "ascii", "ignore")
    except LookupError:
        return ""
    wider = {
        "iso8859-1": "cp1252",
        "ascii": "cp1252",
        "gb2312": "gb18030",
        "gbk": "gb18030",
        "euc_kr": "cp949",
    }
    return "" if name.startswith("utf") else wider.get(name, name)
