"""Value models: what items are worth to each bidder, and the efficient allocation."""
