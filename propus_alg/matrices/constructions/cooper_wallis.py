"""Order 4tw from T-sequences of length t and Williamson matrices of order w.

Turyn-type sequences x, y, z of length k and u of length k − 1 have aperiodic autocorrelations with
N(x) + N(y) + 2N(z) + 2N(u) = 0 off the origin. Laid side by side in a length t = 3k − 1, the sequences z, u,
(x + y)/2 and (x − y)/2 are *T-sequences*: one of them is nonzero at each place, and their circulants have
ΣTTᵀ = tI. The rows of Williamson's array W are orthogonal, so the four matrices Xᵢ = Σⱼ Tⱼ⊗Wᵢⱼ have

    ΣXXᵀ = ΣTTᵀ ⊗ (A² + B² + C² + D²) = 4twI,

and they fill the Goethals–Seidel array over Z_t × Z_w. Here A, B, C, D are Turyn's, for w = (q + 1)/2.

Source: Cooper and Wallis (1972), as stated in the SageMath manual.
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.units import is_prime_power
from ...families.difference_arrays import goethals_seidel_array, williamson_array
from ...families.series import turyn_pair
from ...families.stored import stored_items
from .construction import Construction, Recipe
from .pieces import identity, of_differences, ones, signs


def _recipes(n: int) -> Iterator[Recipe]:
    for k, item in stored_items("matrices", "turyn_type").items():
        w, rest = divmod(n, 4 * (3 * k - 1))
        if not rest and (w == 1 or is_prime_power(2 * w - 1, 1, 4)):
            yield Recipe(parameters={"t": 3 * k - 1, "w": w}, credit=item["source"])


def _t_matrices(t: int) -> list[np.ndarray]:
    k = (t + 1) // 3
    x, y, z, u = map(signs, stored_items("matrices", "turyn_type")[k]["sequences"])
    placed = [(0, z), (k, u), (t - k, (x + y) // 2), (t - k, (x - y) // 2)]
    return [of_differences(np.pad(part, (start, t - start - len(part)))) for start, part in placed]


def _williamson_matrices(w: int) -> list[np.ndarray]:
    if w == 1:
        return [ones(1)] * 4
    M, N = map(of_differences, turyn_pair(2 * w - 1))
    return [M + identity(w), M - identity(w), N, N]


def _build(t: int, w: int) -> np.ndarray:
    T, W = _t_matrices(t), williamson_array(*_williamson_matrices(w)).reshape(4, w, 4, w)
    return goethals_seidel_array(*np.einsum("jab,icjd->iacbd", T, W).reshape(4, t * w, t * w))


COOPER_WALLIS = Construction("Cooper-Wallis", "Cooper and Wallis", _recipes, _build, fallback=True)
