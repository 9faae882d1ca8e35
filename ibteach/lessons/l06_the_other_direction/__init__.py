"""Lesson 6: The other direction."""
