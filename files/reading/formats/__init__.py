"""From bytes to grids of cells. Nothing here knows what a bid is, except the benchmark formats."""
