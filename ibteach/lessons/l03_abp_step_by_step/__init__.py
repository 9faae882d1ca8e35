"""Lesson 3: ABP, step by step."""
