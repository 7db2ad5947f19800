"""Each model as the literature writes it, in high precision, sharing no code with the product."""

from itertools import pairwise

import numpy as np
from mpmath import mp

from reliability_core.data import FailureData

math = mp.clone()
math.dps = 80
exp, log, ncdf = math.exp, math.log, math.ncdf


def _p(shape, x):
    return math.gammainc(shape, 0, x, regularized=True)


# m(t), and parameters that give about 2,000 failures by time 10.
MEANS = {
    "goel-okumoto": (lambda t, a, b: a * (1 - exp(-b * t)), (2400, 0.2)),
    "delayed-s": (lambda t, a, b: a * (1 - (1 + b * t) * exp(-b * t)), (2200, 0.4)),
    "inflection-s": (
        lambda t, a, b, c: a * (1 - exp(-b * t)) / (1 + c * exp(-b * t)),
        (2100, 0.6, 8),
    ),
    "rayleigh": (lambda t, a, b: a * (1 - exp(-b * t**2)), (2200, 0.025)),
    "weibull": (lambda t, a, b, c: a * (1 - exp(-b * t**c)), (2100, 0.1, 1.5)),
    "gamma": (lambda t, a, b, c: a * _p(c, b * t), (2100, 0.6, 2.5)),
    "pareto": (lambda t, a, b, c: a * (1 - (1 + b * t) ** -c), (2200, 3, 0.9)),
    "lognormal": (lambda t, a, mu, sigma: a * ncdf((log(t) - mu) / sigma), (2100, 1, 0.8)),
    "log-logistic": (lambda t, a, b, c: a * b * t**c / (1 + b * t**c), (2200, 0.1, 2)),
    "frechet": (lambda t, a, b, c: a * exp(-b * t**-c), (2300, 2, 1.2)),
    "truncated-normal": (
        lambda t, a, mu, sigma: a * (1 - ncdf((mu - t) / sigma) / ncdf(mu / sigma)),
        (2000, 3, 2.5),
    ),
    "gompertz": (
        lambda t, a, b, c: a * (exp(-c * exp(-b * t)) - exp(-c)) / (1 - exp(-c)),
        (2100, 0.5, 4),
    ),
    "truncated-ev-min": (
        lambda t, a, b, c: a * (1 - exp(-c * (exp(b * t) - 1))),
        (2000, 0.3, 0.25),
    ),
    "ed-erlang": (lambda t, a, b: a * (1 - (1 + b * t / 2) * exp(-b * t)), (2200, 0.35)),
    "ed-rayleigh": (lambda t, a, b: a * math.erf(math.sqrt(b) * t), (2100, 0.02)),
    "ed-weibull": (lambda t, a, b, c: a * _p(1 / c, b * t**c), (2000, 0.3, 1.3)),
    "burr-iii": (lambda t, a, b, c: a * (1 + t**-c) ** -b, (2200, 3, 1.5)),
    "yamada-effort": (
        lambda t, a, b, r: a * (1 - exp(-r * (1 - exp(-b * t)))),
        (2200, 0.25, 3),
    ),
    "musa-okumoto": (lambda t, epsilon, beta: epsilon * log(1 + t / beta), (600, 0.4)),
    "power-law": (lambda t, a, c: a * t**c, (500, 0.6)),
    "constant-rate": (lambda t, a: a * t, (200,)),
}
OTHERS = {
    "jelinski-moranda": (2300, 0.2),
    "geometric": (600, 0.999),
    "lv-linear": (3, 0.004, 6e-6),
    "lv-quadratic": (3, 0.004, 5e-9),
    "generalized-poisson": (2300, 0.2),
}
TYPICAL = {name: values for name, (_, values) in MEANS.items()} | OTHERS


def mean(name, values, t):
    return MEANS[name][0](math.mpf(t), *map(math.mpf, values)) if t else math.mpf(0)


def rate(name, values, t):
    step = math.mpf(t or 1) * 1e-20
    return (mean(name, values, t + step) - mean(name, values, t)) / step


def loglik(name, values, data):
    if name in OTHERS:
        return _history_loglik(name, values, data)
    if data.kind == "times":
        terms = (log(rate(name, values, t)) for t in data.times)
    else:
        means = pairwise(mean(name, values, t) for t in (0, *data.times))
        terms = (
            count * log(after - before) - math.loggamma(count + 1)
            for count, (before, after) in zip(data.counts, means, strict=True)
            if count
        )
    return float(sum(terms) - mean(name, values, data.end))


def _history_loglik(name, values, data):
    lengths = np.append(data.gaps, data.end - data.times[-1])
    counts, found = np.append(data.counts, 0), np.append(0, data.cumulative)
    if name.startswith("lv"):
        alpha, scales = values[0], _scales(name, values, found)
        survival = -alpha * np.log(1 + lengths / scales)
        return survival.sum() + counts @ np.log(alpha / (scales + lengths))
    each = rates(name, values, found)
    terms = np.log(each[:-1] * (data.gaps if data.kind == "counts" else 1))
    factorials = sum(math.loggamma(count + 1) for count in data.counts if count > 1)
    return float(data.counts @ terms - each @ lengths - factorials)


def _scales(name, values, found):
    return values[1] + values[2] * (found + 1.0) ** (1 if name == "lv-linear" else 2)


def rates(name, values, found):
    first, second = values
    return first * second**found if name == "geometric" else second * (first - found)


def simulate(name, seed=0):
    """Failures from the model with its typical parameters."""
    random, values, found = np.random.default_rng(seed), TYPICAL[name], np.arange(2000)
    if name == "generalized-poisson":
        counts = []
        for _ in range(40):
            counts.append(random.poisson(rates(name, values, sum(counts)) / 4))
        return FailureData.from_counts(counts, ends=np.arange(1, 41) / 4)
    if name in OTHERS:
        if name.startswith("lv"):
            each = random.gamma(values[0], 1 / _scales(name, values, found))
        else:
            each = rates(name, values, found)
        return FailureData.from_gaps(random.exponential(1 / each))
    times = 10 * np.linspace(0, 1, 200) ** 3
    means = [float(mean(name, values, t)) for t in times]
    arrivals = np.sort(random.uniform(0, means[-1], random.poisson(means[-1])))
    return FailureData.from_times(np.interp(arrivals, means, times), end=10)
