"""The stated limits on input. Each is well above real use, and docs/input.md says what happens beyond it."""

from typing import Final

# A longer token is kept whole, but only its two ends are looked up.
TOKEN_CHARACTERS: Final = 1_000
# A sentence with more tokens, or with brackets nested deeper, is parsed in pieces.
SENTENCE_TOKENS: Final = 500
SENTENCE_NESTING: Final = 25
# Text that runs on for longer, with no line break and no full stop, is refused.
PASSAGE_CHARACTERS: Final = 200_000
# Files that are read whole (rules, grammars, treebanks, corrections), after decompression.
FILE_CHARACTERS: Final = 256_000_000
# One cell of a table, or one record of JSON.
RECORD_CHARACTERS: Final = 16_000_000
# A .docx or .xlsx file: its members, their bytes when unpacked, and how many times larger that makes it.
ARCHIVE_MEMBERS: Final = 10_000
ARCHIVE_BYTES: Final = 2_000_000_000
ARCHIVE_RATIO: Final = 200
# Lists and quotes in Markdown, and arrays and objects in a record of JSON.
MARKUP_NESTING: Final = 50
# The readings of one sentence. A long one has billions.
READINGS: Final = 1_000
# Brackets in such a file, if it is learned from or holds corrections.
FILE_NESTING: Final = 200
# The same in trees that are scored or searched. A parse can nest several phrases for each of its words.
PARSE_NESTING: Final = 5 * SENTENCE_TOKENS
