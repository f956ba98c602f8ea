"""Which lots each bid is on. Where a guess could sell a lot twice, the reader asks."""
