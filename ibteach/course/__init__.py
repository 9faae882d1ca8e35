"""Exercises, SymPy derivations, export and the command line."""
