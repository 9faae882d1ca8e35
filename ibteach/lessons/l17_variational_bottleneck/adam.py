"""Adam, the gradient method of Kingma and Ba (2015)."""

import numpy as np

from ibteach.problems.measures import Vector


class Adam:
    """Steps along a running mean of the gradients, with each entry divided by its usual size."""

    def __init__(self, size: float) -> None:
        self.size, self._count = size, 0
        self._mean = self._square = np.zeros(())

    def step(self, gradient: Vector) -> Vector:
        """Return what to subtract from the parameters."""
        self._count += 1
        self._mean = 0.9 * self._mean + 0.1 * gradient
        self._square = 0.999 * self._square + 0.001 * gradient**2
        mean, square = self._mean / (1 - 0.9**self._count), self._square / (1 - 0.999**self._count)
        return self.size * mean / (np.sqrt(square) + 1e-8)
