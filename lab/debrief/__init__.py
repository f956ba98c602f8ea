"""What came of a class: scores, payouts and tidy tables."""
