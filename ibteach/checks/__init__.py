"""The descent, Pinsker and KKT checks, and their report."""
