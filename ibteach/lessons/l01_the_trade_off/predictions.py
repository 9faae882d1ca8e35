"""The predictions of lesson 1."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "1a",
        options=["A bold 0.05, backing the likelier outcome", "An honest 0.38", "A cautious 0.5"],
        answer=1,
        explanation="The bold forecast saves a little on dry days and loses a lot on wet ones. "
        "Move the forecast to see it, then move the truth: the least surprise always follows it.",
    ),
    Prediction(
        "1b",
        options=["All 15", "About half", "Three", "None"],
        answer=2,
        explanation="They are “say nothing”, “say everything” and, to within a millionth of a nat, "
        "“light or dark”. All the rest of the curve is made of soft encoders.",
    ),
    Prediction(
        "1c",
        options=["It doubles", "It rises by log 2", "It stays the same", "It falls"],
        answer=2,
        explanation="The moon adds log 2 to the entropy of X, but the encoder is free to ignore "
        "it, and loses no relevance by doing so.",
    ),
]
