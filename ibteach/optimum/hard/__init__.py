"""Hard clusters: encoders that send each symbol to one cluster (lesson 13)."""
