"""The true curve: the certificate, `solve` and `curve`; and in `hard`, the best partitions."""
