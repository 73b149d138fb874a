import pytest

from rhframe import InputError
from rhframe.readers.document import Document
from rhframe.readers.options import ReadOptions
from rhframe.scaling.corpus import parse_batch, passages_of


class Reading:
    """What became of one file: its passages, the refusals, and what the user was told."""

    def __init__(self, parser, path, options):
        self._parser, self._layout = parser, options.layout
        self.notes = []
        document = Document.of_file(path, options, self.notes.append)
        self.passages = list(passages_of(document, parser.cutter(options.layout), parser.setup.grammar))
        self.faults = [f"{passage.place()}: {passage.fault}" for passage in self.passages if passage.fault]
        self.texts = [passage.text.strip() for passage in self.passages if passage.text]
        self.rows = [(passage.row, passage.text) for passage in self.passages if passage.text]

    def sentences(self):
        results = [parsed for parsed, _ in parse_batch(self._parser, self.passages, self._layout)]
        return [sentence for parsed in results if not isinstance(parsed, InputError) for sentence in parsed]


@pytest.fixture(scope="session")
def read(parser, tmp_path_factory):
    """Reads a file of this name and content: text, bytes, or a function that writes it."""
    folder = tmp_path_factory.mktemp("readers")

    def run(name, content, **options):
        if callable(content):
            content(folder / name)
        else:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Reading(parser, folder / name, ReadOptions(**options))

    return run
