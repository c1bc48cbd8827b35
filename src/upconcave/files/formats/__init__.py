"""A reader for each format of graph or ratings file. `detect` chooses among them."""
