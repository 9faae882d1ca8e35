"""Lesson 10: The lemma lab."""
