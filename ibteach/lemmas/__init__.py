"""Tools for testing claims about a run."""
