"""Information measures, `Problem`, and the examples with their closed forms."""
