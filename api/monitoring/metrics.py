"""Prometheus metrics. They count submissions, so only the admin may read them (M11)."""

from prometheus_client import Counter, Gauge, Histogram

REQUESTS = Histogram("bidladder_request_seconds", "HTTP requests", ["method", "route", "status"])
EVENTS = Counter("bidladder_events", "Events that this process has applied", ["type"])
COMMITS = Histogram("bidladder_commit_seconds", "Transactions, each for a batch of commands")
STORAGE_ERRORS = Counter("bidladder_storage_errors", "Transactions that the database failed")
SOCKETS = Gauge("bidladder_sockets", "Open websockets")
DROPPED_SOCKETS = Counter("bidladder_dropped_sockets", "Websockets dropped for not reading")
CLEARINGS = Histogram(
    "bidladder_clearing_seconds",
    "Clearing times",
    ["complete"],
    buckets=(0.05, 0.25, 1, 5, 15, 60, 300),
)
