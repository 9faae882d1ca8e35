"""Lesson 14: Why languages name colours as they do."""
