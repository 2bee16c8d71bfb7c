"""Our own distress alert, and its cancellation."""
