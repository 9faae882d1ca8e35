"""Lesson 5: Where it ends."""
