"""What a regression leaves unexplained: a level that drifts, plus noise that is new each period.

    e_t = μ_t + ε_t        μ_t = φ μ_t-1 + η_t

That is an ARMA(1,1) process. It is set by the persistence φ and by the steady-state Kalman gain K.
In units of the variance one period ahead,

    var ε = 1 - K          var η = K (1 - φ² (1 - K))          var μ = var η / (1 - φ²)

The differences e_t - φ e_t-1 have a tridiagonal covariance LL'. Solving by L gives the Kalman
filter's standardised innovations, and L's diagonal their standard deviations (Ansley, 1979). It is
done this way, and not by a library's filter, as a regression whitens its Jacobian at every step.
"""

from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Floats, Ints

_HUBER = 2.0  # standard deviations, past which a period counts for less
_MOST_ROUNDS = 50  # of reweighting, which settles in a few unless outliers come in a long row
LEAST_NOISE = 1e-3  # even a perfect fit must not make a flat direction look steep


class Whitener(NamedTuple):
    kept: Floats  # φ to the power of each gap between periods
    root: Floats  # L, as bands

    def apply(self, errors: Floats) -> Floats:
        """Make errors, a row a period, independent and alike."""
        from scipy.linalg.lapack import dtbtrs

        fresh = np.array(errors.reshape(len(errors), -1), order="F")
        fresh[1:] -= self.kept[:, None] * fresh[:-1]
        return dtbtrs(self.root, fresh, uplo="L", overwrite_b=1)[0].reshape(errors.shape)

    @property
    def log_determinant(self) -> float:
        return 2 * float(np.log(self.root[0]).sum())


class LevelDrift(NamedTuple):
    persistence: float  # φ
    gain: float  # K: the share of a surprise that goes into the level; 0 if it does not drift

    @property
    def level_variance(self) -> float:
        shock = self.gain * (1 - self.persistence**2 * (1 - self.gain))
        return shock / (1 - self.persistence**2)

    def whitener(self, places: Ints, doubt: Floats) -> Whitener:
        """Exact for errors seen at `places` only, so that a gap needs no filling in."""
        from scipy.linalg.lapack import dpbtrf

        kept, noise = self.persistence ** np.diff(places), 1 - self.gain + doubt
        bands = np.zeros((2, len(places)), order="F")
        bands[0] = noise + self.level_variance
        bands[0, 1:] += kept**2 * (noise[:-1] - self.level_variance)
        bands[1, :-1] = -kept * noise[:-1]
        return Whitener(kept, dpbtrf(bands, lower=1)[0])

    def doubts(self, places: Ints, errors: Floats, usual: float) -> Floats:
        """The variance to add to each period's noise, by iteratively reweighted least squares.

        An innovation of variance F that is z standard deviations off gets F (z / c - 1), if that is
        above 0. That gives it the weight c / z of Huber (1964).
        """
        doubt = np.zeros(len(places))
        for _ in range(_MOST_ROUNDS):
            whitener, before = self.whitener(places, doubt), doubt
            innovation = whitener.apply(errors) * whitener.root[0]
            variance = whitener.root[0] ** 2 - doubt
            z = np.abs(innovation) / (usual * np.sqrt(variance))
            doubt = variance * (z / _HUBER - 1).clip(0)
            if np.allclose(doubt, before):
                break
        return doubt


STEADY = LevelDrift(0.0, 0.0)
# The one grid: half-lives from 1.4 to 138 periods, and gains from nearly none to a random walk.
DRIFTS = (
    STEADY,
    *(
        LevelDrift(persistence, gain)
        for persistence in (0.6, 0.85, 0.95, 0.995)
        for gain in (0.04, 0.1, 0.18, 0.28, 0.4, 0.55, 0.72, 0.95)
    ),
)
# In -2 log-likelihood, for the two numbers that a drift adds.
COSTS = np.array([0.0 if drift == STEADY else 3.0 for drift in DRIFTS])
