"""Lesson 15: The information plane of a neural network."""
