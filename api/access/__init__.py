"""Who may call, and how much: tokens, join codes and limits."""
