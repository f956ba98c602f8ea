"""Running auctions: the queue of commands, the round clock, clearing and outages."""
