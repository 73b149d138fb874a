"""Running one parser over much text: in this process, in several, or on a cluster."""
