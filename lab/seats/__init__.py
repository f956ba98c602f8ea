"""A bidder as a function: what its seat sees, and the sheet that comes of its answer."""
