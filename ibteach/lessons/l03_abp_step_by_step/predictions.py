"""The predictions of lesson 3."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "3a",
        options=[
            "Each sky goes to the cluster of least distortion",
            "Every row is (½, ½)",
            "Every row is the marginal r",
            "It is the starting encoder",
        ],
        answer=2,
        explanation="At λ = 0 every exponential is 1, and only r is left. Take λ down to 0, and "
        "the four bars meet the dashed line. Then take it up, and find where G crosses zero.",
    ),
    Prediction(
        "3b",
        options=[
            "It creeps to the root in many small jumps",
            "It gets there as quickly as from λ = 2",
            "It jumps far past the root, to a negative λ",
        ],
        answer=2,
        explanation="A nearly flat tangent has a long way to go before it meets zero. Choose other "
        "values of λ, and find the largest from which the method still works.",
    ),
    Prediction(
        "3c",
        options=["Hardly ever", "About one time in four", "Most of the time"],
        answer=2,
        explanation="A random encoder mixes all the skies into each cluster, so both forecasts are "
        "close to q, and no λ can make much of them. Here is a run from such a start.",
    ),
]
