"""`Run` and `Step`, the shared updates, and one module for each algorithm."""
