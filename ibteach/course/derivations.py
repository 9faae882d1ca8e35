"""The course's formulas, derived by SymPy from their definitions (lessons 1, 2, 3 and 7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp


def _symbols(name: str, rows: int, columns: int) -> sp.Matrix:
    return sp.Matrix(rows, columns, lambda i, j: sp.Symbol(f"{name}_{i}{j}", positive=True))


class SmallModel:
    """The semi-relaxed model in symbols, for M values of X, N clusters and K values of Y.

    Indices count from 0, as in NumPy. `objective` is f, `distortion` is Σ p w d with d written
    out in z, and `budget` is H(Y) − I. `alpha`, `gamma` and `eta` are the multipliers that make w,
    z and r sum to 1; `lam` is the multiplier of the constraint.
    """

    def __init__(self, m: int = 2, n: int = 2, k: int = 2) -> None:
        self.p = sp.Matrix(sp.symbols(f"p_:{m}", positive=True))
        self.r = sp.Matrix(sp.symbols(f"r_:{n}", positive=True))
        self.s, self.w, self.z = _symbols("s", m, k), _symbols("w", m, n), _symbols("z", n, k)
        self.d = _symbols("d", m, n)
        self.alpha = sp.symbols(f"alpha_:{m}", real=True)
        self.gamma = sp.symbols(f"gamma_:{n}", positive=True)
        self.eta, self.lam = sp.symbols("eta lambda", positive=True)
        self.budget = sp.Symbol("H(Y)") - sp.Symbol("I")

        p, r, w, z = self.p, self.r, self.w, self.z
        self.d_from_z = -self.s * z.applyfunc(sp.log).T
        pairs = [(i, j) for i in range(m) for j in range(n)]
        self.objective = sum(p[i] * w[i, j] * (sp.log(w[i, j]) - sp.log(r[j])) for i, j in pairs)
        self.distortion = sum(p[i] * w[i, j] * self.d_from_z[i, j] for i, j in pairs)
        self.lagrangian = (
            self.objective
            + self.lam * (self.distortion - self.budget)
            + sum(self.alpha[i] * (sum(w.row(i)) - 1) for i in range(m))
            + sum(self.gamma[j] * (sum(z.row(j)) - 1) for j in range(n))
            + self.eta * (sum(r) - 1)
        )

    @property
    def lagrangian_in_d(self) -> sp.Expr:
        """The Lagrangian with each −Σ_k s_ik log z_jk called d_ij, for when z is held fixed."""
        return self.lagrangian.subs(list(zip(self.d_from_z, self.d, strict=True)))

    def tidy(self, expression: sp.Expr) -> sp.Expr:
        """Simplify a ratio by using that each row of s and of w, and p itself, sums to 1."""
        parts = sp.fraction(sp.cancel(expression))
        for weights, rows in [(self.w, self.s), (self.p, self.w), (sp.Matrix(), self.p.T)]:
            ones = [(sum(row), 1) for row in rows.tolist()]
            parts = [sp.collect(part, list(weights), sp.factor).subs(ones) for part in parts]
        return parts[0] / parts[1]


def best_distribution(
    lagrangian: sp.Expr, unknowns: Sequence[sp.Symbol], multiplier: sp.Symbol
) -> list[sp.Expr]:
    """Set the derivative in each unknown to 0, and choose the multiplier so that they sum to 1.

    The multiplier enters every solution through one common factor, so choosing it is the same as
    dividing by the sum.
    """
    stationary = [sp.solve(sp.diff(lagrangian, x), x, simplify=False)[0] for x in unknowns]
    factored = [sp.factor_terms(sp.expand(x)) for x in stationary]
    shapes, scales = zip(
        *(x.as_independent(multiplier, as_Add=False) for x in factored), strict=True
    )
    if len(set(scales)) > 1:
        raise ValueError(f"{multiplier} is not the multiplier that makes {unknowns} sum to 1")
    return [shape / sp.factor_terms(sum(shapes)) for shape in shapes]


def derive_encoder(model: SmallModel) -> sp.Matrix:
    """Return the w at which the Lagrangian is stationary, in terms of r, d and λ."""
    lagrangian = model.lagrangian_in_d
    rows = zip(model.w.tolist(), model.alpha, strict=True)
    return sp.Matrix([best_distribution(lagrangian, row, alpha) for row, alpha in rows])


def derive_marginal(model: SmallModel) -> sp.Matrix:
    """Return the r at which the Lagrangian is stationary, in terms of p and w."""
    r = best_distribution(model.lagrangian, list(model.r), model.eta)
    return sp.Matrix(r).applyfunc(model.tidy)


def derive_decoder(model: SmallModel) -> sp.Matrix:
    """Return the z at which the Lagrangian is stationary, in terms of p, s and w."""
    rows = zip(model.z.tolist(), model.gamma, strict=True)
    z = sp.Matrix([best_distribution(model.lagrangian, row, gamma) for row, gamma in rows])
    return z.applyfunc(model.tidy)


def derive_g_slope(model: SmallModel) -> tuple[sp.Expr, sp.Expr]:
    """Return G′(λ), found by differentiating G, and −Σ_i p_i Var(d_i·), which it equals."""
    w, d = derive_encoder(model), model.d
    means = [w.row(i).dot(d.row(i)) for i in range(d.rows)]
    squares = [w.row(i).dot(d.row(i).applyfunc(lambda x: x**2)) for i in range(d.rows)]
    g = model.p.dot(means) - model.budget
    variances = [square - mean**2 for square, mean in zip(squares, means, strict=True)]
    return sp.diff(g, model.lam), -model.p.dot(variances)


@dataclass(frozen=True)
class SymbolicCurve:
    """A curve traced by `parameter`, for the problem that `setting` picks out."""

    rate: sp.Expr
    relevance: sp.Expr
    parameter: sp.Symbol
    setting: sp.Symbol

    @property
    def slope(self) -> sp.Expr:
        """dR/dI, by the chain rule."""
        rise, run = sp.diff(self.rate, self.parameter), sp.diff(self.relevance, self.parameter)
        return sp.factor(rise) / sp.factor(run)


def bernoulli_curve() -> SymbolicCurve:
    """Return the curve of a fair bit seen through flips e, traced by the encoder's own flips u."""
    u, e = sp.symbols("u e", positive=True)

    def information(flip: sp.Expr) -> sp.Expr:
        return sp.log(2) + flip * sp.log(flip) + (1 - flip) * sp.log(1 - flip)

    return SymbolicCurve(information(u), information(e * (1 - u) + (1 - e) * u), u, e)


def bernoulli_step() -> sp.Lambda:
    """Return one step of Blahut–Arimoto on that problem, as a function of (a, λ, e).

    The encoder flips the bit with probability (1 − a) / 2, before the step and after it.
    """
    a, lam, e = sp.symbols("a lambda e", positive=True)
    s, w = (sp.Matrix([[1 - x, x], [x, 1 - x]]) for x in (e, (1 - a) / 2))
    z = w.T * s  # Bayes' rule, since p and r are both (½, ½)
    d = -s * z.applyfunc(sp.log).T
    keep, flip = (sp.exp(-lam * distortion) for distortion in d.row(0))
    return sp.Lambda((a, lam, e), (keep - flip) / (keep + flip))


def gaussian_curve() -> SymbolicCurve:
    """Return the curve of X = √snr·Y + S, traced by the rate R of T = X + Gaussian noise."""
    rate, snr, noise = sp.symbols("R snr sigma^2", positive=True)
    variance_t = snr + 1 + noise
    [needed] = sp.solve(variance_t / noise - sp.exp(2 * rate), noise)  # R = ½ log(Var T / noise)
    ratio = sp.factor((variance_t / (1 + noise)).subs(noise, needed))  # Var T / Var(T given Y)
    return SymbolicCurve(rate, sp.log(ratio) / 2, rate, snr)
