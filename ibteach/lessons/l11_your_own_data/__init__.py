"""Lesson 11: Your own data."""
