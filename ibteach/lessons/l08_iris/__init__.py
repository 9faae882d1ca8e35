"""Lesson 8: Iris."""
