"""Lesson 2: Blahut–Arimoto."""
