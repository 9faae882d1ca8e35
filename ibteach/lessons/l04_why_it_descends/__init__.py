"""Lesson 4: Why it descends."""
