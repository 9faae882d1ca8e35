"""The answers to lesson 16's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "16a",
        options=[
            "Nearly the bill's length, like PCA",
            "Nearly the bill's depth",
            "A sum of the two",
            "A difference of the two",
        ],
        answer=3,
        explanation="IB measures the depth minus about 0.4 times the length. That is the bill's "
        "shape: the large penguins have long, thin bills. It varies much less than the length "
        "does, but it says more about the body.",
    ),
    Prediction(
        "16b",
        options=["One", "Two", "Four", "All eight"],
        answer=1,
        explanation="The next value depends only on the last two, so these two are a sufficient "
        "statistic for the whole future. Every direction gives the older values a weight of 0, "
        "however large β is.",
    ),
]
