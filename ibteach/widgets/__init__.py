"""The player and the lessons' explorers. No mathematics."""
