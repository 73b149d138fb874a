"""Teaches the packs' small networks from the roberta chunker. It needs the `train` extra."""
