"""Lessons: the auctions that a class plays, saved to be taught again."""
