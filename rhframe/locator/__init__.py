"""Linear passes over a sentence whose answers the overlay looks up."""
