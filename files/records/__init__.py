"""Records of auctions: their format, and their verification."""
