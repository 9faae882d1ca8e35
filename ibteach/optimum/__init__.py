"""The true curve: the certificate, `solve` and `curve`."""
