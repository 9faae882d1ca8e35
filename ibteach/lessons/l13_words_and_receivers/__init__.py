"""Lesson 13: hard clusters, for words and for receivers."""
