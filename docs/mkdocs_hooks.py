"""The pages are written to be read in the repository. This makes them fit MkDocs too."""

import re
from pathlib import Path

from mkdocs.structure.files import File


def on_files(files, config):
    notice = Path(config.config_file_path).with_name("NOTICE").read_text(encoding="utf-8")
    files.append(File.generated(config, "notice.md", content=f"# Credits\n\n```text\n{notice}```\n"))
    return files


def on_page_markdown(markdown, **_):
    return markdown.replace("](../NOTICE)", "](notice.md)")


def on_page_content(html, **_):
    """In a table, GitHub needs a backslash before a bar even in code, and Python-Markdown would show it."""
    return re.sub(r"<td>.*</td>", lambda cell: cell[0].replace("\\|", "|"), html)
