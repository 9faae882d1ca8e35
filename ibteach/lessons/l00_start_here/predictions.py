"""The prediction of lesson 0."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "0a",
        options=["It only falls", "It only rises", "It rises, then falls", "It falls, then rises"],
        answer=2,
        explanation="A random summary knows next to nothing, so its rate starts low, and must rise "
        "while it learns about the species. It goes past the target, carrying needless detail, "
        "and then sheds it. Press Play to watch.",
    ),
]
