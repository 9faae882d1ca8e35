"""The Gaussian curve, derived by SymPy from its definition."""

import sympy as sp

from ibteach.lessons.l01_the_trade_off.closed_form import SymbolicCurve


def gaussian_curve() -> SymbolicCurve:
    """Return the curve of X = √snr·Y + S, traced by the rate R of T = X + Gaussian noise."""
    rate, snr, noise = sp.symbols("R snr sigma^2", positive=True)
    variance_t = snr + 1 + noise
    [needed] = sp.solve(variance_t / noise - sp.exp(2 * rate), noise)  # R = ½ log(Var T / noise)
    ratio = sp.factor((variance_t / (1 + noise)).subs(noise, needed))  # Var T / Var(T given Y)
    return SymbolicCurve(rate, sp.log(ratio) / 2, rate, snr)
