"""Descent, Pinsker and KKT checks, the certificate, and the certified `solve` and `curve`."""
