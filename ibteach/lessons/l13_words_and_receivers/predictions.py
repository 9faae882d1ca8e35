"""The answers to lesson 13's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "13a",
        options=["“ships” and “vessels”", "“ships” and “railroads”", "The two lose about the same"],
        answer=1,
        explanation="The method knows nothing of meaning. “Vessels” is the older word, while "
        "“ships” and “railroads” had their day together, around 1900. Words are alike here only if "
        "they say the same about Y. Choose another Y, and you get other clusters.",
    ),
    Prediction(
        "13b",
        options=["None", "Fewer than ten", "More than a hundred"],
        answer=2,
        explanation="Each merge was the best at the time, but none was ever undone. A word that "
        "joined a small cluster early was carried wherever that cluster went.",
    ),
    Prediction(
        "13c",
        options=["Nothing more", "About a tenth more", "About twice as much"],
        answer=1,
        explanation="A soft encoder can share a borderline word between two clusters, which costs "
        "less rate than deciding. But most words belong clearly to one age, so the gain is modest.",
    ),
    Prediction(
        "13d",
        options=[
            "Evenly, over the whole range",
            "Around −1 and +1, where most voltages fall",
            "Around 0, between the two peaks",
        ],
        answer=2,
        explanation="A voltage of 1.5 and one of 3 both say “almost surely +1”, so a threshold "
        "between them is wasted. Near 0 a small change of voltage changes the forecast most. A "
        "quantiser that had to reproduce the voltage itself would spread its thresholds wider. "
        "In the figure, the upright dotted lines are the best thresholds, and the blue ones yours.",
    ),
]
