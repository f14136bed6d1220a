"""What a running API holds and does around its routes."""
