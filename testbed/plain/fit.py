"""SIRM by SciPy's integrator, fitted by SciPy's least squares."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares


def totals(beta, mu, n, infected, days, gamma=0.0714, recovered=0, dead=0, rtol=1e-8):
    def rates(_, x):
        new = beta * x[0] * x[1] / n
        return [-new, new - (gamma + mu) * x[1], gamma * x[1], mu * x[1]]

    first = [n - infected - recovered - dead, infected, recovered, dead]
    x = solve_ivp(rates, (0, days - 1), first, t_eval=np.arange(days), rtol=rtol, atol=1e-6).y
    return np.array([x[1:].sum(axis=0), x[3]])


def fit(counts, rtol=1e-8):
    """β, μ, N and I(0), and the sum of squares, from one sensible start."""
    start = np.log([0.25, 0.01, 3 * counts[0, -1], counts[0, 0]])
    found = least_squares(lambda z: (totals(*np.exp(z), counts.shape[1], rtol=rtol) - counts).ravel(), start)
    return np.exp(found.x), 2 * found.cost
