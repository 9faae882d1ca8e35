"""`ibteach site`: the course for any static host, with Python in the student's browser."""
