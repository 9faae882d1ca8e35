"""ibteach."""
