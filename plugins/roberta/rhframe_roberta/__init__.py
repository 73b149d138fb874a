"""The RoBERTa chunker for rh."""
