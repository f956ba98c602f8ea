"""Many auctions at once: the public `simulate`, its processes and its rows."""
