"""The predictions of lesson 2."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "2a",
        options=["It only falls", "It only rises", "It falls, then rises", "It rises, then falls"],
        answer=2,
        explanation="The first step drops detail that was useless. Later steps add rate, wherever "
        "it brings enough relevance. Only the objective L falls all the way. Press Play to watch.",
    ),
    Prediction(
        "2b",
        options=["Clear and hazy", "Grey and black", "Both pairs at the same λ"],
        answer=1,
        explanation="Grey parts from black near λ = 16, and clear from hazy near 18. Telling grey "
        "from black brings a little more relevance for each nat of rate, so it pays sooner.",
    ),
    Prediction(
        "2c",
        options=[
            "At a = 0, as before",
            "Part of the way from 0 to 1",
            "At a = 1, since the factor is now above 1",
        ],
        answer=1,
        explanation="The factor λ(1 − 2e)² holds only for a small a. As a grows the factor "
        "shrinks, and the run stops where it is 1: at λ = 2.1, that is a = 0.39.",
    ),
    Prediction(
        "2d",
        options=["0.05", "0.15", "0.25", "They all take about as many"],
        answer=0,
        explanation="The λ for 0.05 is close to the first transition, where every trial crawls. "
        "Step through the trials, and try the other targets.",
    ),
    Prediction(
        "2e",
        options=["About 0.007 nats", "About half, 0.33 nats", "All 0.664 nats"],
        answer=2,
        explanation="The relevance jumps from nothing to everything as λ passes 1.",
    ),
]
