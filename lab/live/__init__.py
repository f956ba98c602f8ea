"""A function in a seat of a live auction, over HTTP."""
