"""The annotation scheme of English: the labels, and the code that reads trees of them."""

from __future__ import annotations

from dataclasses import replace

from rhframe_english.penn.errors import classify
from rhframe_english.penn.labels import LABELS
from rhframe_english.penn.texttree import texttree_brackets

PENN = replace(LABELS, texttree=texttree_brackets, classify=classify)
