"""From the files that people have to passages of prose. `document.Document` is the way in."""
