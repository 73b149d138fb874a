"""`rh serve`: the workbench in the browser, and the HTTP API."""
