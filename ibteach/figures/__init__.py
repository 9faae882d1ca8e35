"""Matplotlib drawings of a run at a step. No widgets."""
