# `make docs` builds this strictly: a broken link, a lost anchor or a page that is not listed here fails it.
site_name: rh
site_description: A fast English phrase-structure parser whose every decision can be explained and corrected
use_directory_urls: false  # so that the pages also open from disk
hooks: [docs/mkdocs_hooks.py]
exclude_docs: |
  *.py
  __pycache__/

theme:
  name: readthedocs
  highlightjs: false  # it would come from the network

extra_css: [site.css]

markdown_extensions:
  - toc: { permalink: true }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Contents: index.md
  - First steps:
      - Install and parse: first-steps.md
      - The workbench: workbench.md
  - How-to guides:
      - Who did what, from a CSV: reviews.md
      - Fix a parse: fixing-a-parse.md
      - Adapt to your text: adapt.md
      - Write a pack: pack-tutorial.md
      - Train on your own trees: training.md
      - Measure and compare: evaluation.md
      - Use the roberta chunker: roberta.md
      - Use spaCy, Stanza or NLTK: backends.md
      - Use many cores or machines: scaling.md
      - Call it over HTTP: server.md
      - Collect your own features: applications.md
  - Reference:
      - Command line: cli.md
      - Python API: api.md
      - Input: input.md
      - Output formats: formats.md
      - Links and dependencies: relations.md
      - Search patterns: search.md
      - Explanations: explain.md
      - Corrections: corrections.md
      - Preference rules: rules.md
      - Shallow rules: shallow-rules.md
      - Lexicon: lexicon.md
      - Plugins: plugins.md
  - How it works:
      - Architecture and glossary: architecture.md
      - Chunker: chunker.md
      - Grammar: grammar.md
      - P-rule engine: prules.md
      - Accuracy: accuracy.md
      - Performance: performance.md
      - The corpora folder: corpora.md
      - Credits: notice.md
