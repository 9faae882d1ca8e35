"""Lesson 7: The Gaussian case and the race."""
