"""Lesson 12: How fast, and is it a minimum?"""
