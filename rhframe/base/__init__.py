"""What every layer uses: errors, limits, bit sets, and the decoding of files."""
