"""Matplotlib drawings: the scene, the information plane, a run's panels, saving. No widgets."""
