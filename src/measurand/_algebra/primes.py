"""Prime factors of the numbers that appear in unit definitions."""

import itertools
import math
from collections import Counter

# As Miller-Rabin witnesses these decide every number below 3e23.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def prime_factors(number: int) -> Counter[int]:
    factors: Counter[int] = Counter()
    for prime in _SMALL_PRIMES:
        while number % prime == 0:
            factors[prime] += 1
            number //= prime
    pending = [number] if number > 1 else []
    while pending:
        part = pending.pop()
        if _is_prime(part):
            factors[part] += 1
        else:
            divisor = _find_divisor(part)
            pending += (divisor, part // divisor)
    return factors


def _is_prime(number: int) -> bool:
    """Miller-Rabin, for a number with no small factor."""
    twos = ((number - 1) & (1 - number)).bit_length() - 1  # how often 2 divides number - 1
    odd = (number - 1) >> twos
    return all(
        pow(witness, odd, number) == 1
        or any(pow(witness, odd << step, number) == number - 1 for step in range(twos))
        for witness in _SMALL_PRIMES
    )


def _find_divisor(composite: int) -> int:
    """A proper divisor, by Pollard's rho method."""
    shifts = itertools.count(1)
    divisor = composite
    while divisor == composite:
        shift, slow, fast, divisor = next(shifts), 2, 2, 1
        while divisor == 1:
            slow = (slow * slow + shift) % composite
            fast = ((fast * fast + shift) ** 2 + shift) % composite
            divisor = math.gcd(slow - fast, composite)
    return divisor
