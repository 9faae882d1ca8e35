"""Information measures, `Problem`, the examples with their closed forms, and file readers."""
