"""Lesson 1: The trade-off."""
