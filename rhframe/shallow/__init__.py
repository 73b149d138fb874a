"""The shallow parser: lexicon, tagger, layered rules and the chunk lattice."""
