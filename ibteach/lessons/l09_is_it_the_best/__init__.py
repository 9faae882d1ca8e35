"""Lesson 9: Is it the best?"""
