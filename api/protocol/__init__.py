"""HTTP itself: reading bodies, caching replies and reporting errors."""
