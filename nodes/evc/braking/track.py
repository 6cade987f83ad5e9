"""The trackside's inputs to speed and distance monitoring (SUBSET-026 3.13.2.3), and the MRSP."""

from collections.abc import Iterable
from math import inf

from nodes.evc.braking.steps import lowest
from nodes.evc.braking.train import Train
from transports.value import value


@value
class Restriction:
    """A speed restriction of 3.11.2. Without locations it holds everywhere, like that of a mode."""

    speed_mps: float
    start_m: float = -inf
    end_m: float = inf
    train_length_delay: bool = False
    temporary: bool = False


@value
class MrspElement:
    """Holds up to the start of the next one. `temporary` if a TSR starts it."""

    start_m: float
    speed_mps: float
    temporary: bool = False


@value
class Gradient:
    """Uphill is positive."""

    start_m: float
    end_m: float
    per_mille: float


@value
class ReducedAdhesion:
    """Without locations it is the driver's "slippery rail" (3.13.5.4)."""

    start_m: float = -inf
    end_m: float = inf


@value
class CalculatedRelease:
    """What 3.13.9.4.8.2 needs: the LRBG's location and Q_LOCACC, and in level 1 only the antenna's offset."""

    reference_m: float
    accuracy_m: float
    antenna_to_front_m: float = 0.0


@value
class Eoa:
    """An End of Authority and its Supervised Location. A fixed `release` speed is in m/s."""

    location_m: float
    svl_m: float
    release: float | CalculatedRelease | None = None


@value
class Loa:
    """A Limit of Authority. Its speed is above zero."""

    location_m: float
    speed_mps: float


@value
class SrEnd:
    """The end of the distance to run in Staff Responsible."""

    location_m: float


@value
class Track:
    """All that is supervised. The first element of the MRSP also holds in rear of its start."""

    mrsp: tuple[MrspElement, ...]
    gradients: tuple[Gradient, ...] = ()
    end: Eoa | Loa | SrEnd | None = None
    reduced_adhesion: tuple[ReducedAdhesion, ...] = ()
    tsr_gradient_per_mille: float = 0.0


def mrsp(restrictions: Iterable[Restriction], train: Train | None) -> tuple[MrspElement, ...]:
    """3.13.7.2, with the train's maximum speed and length. An unrestricted speed is infinite."""
    listed = [*restrictions, Restriction(train.max_speed_mps if train else inf)]
    length_m = train.length_m if train else 0.0
    profile = lowest((r.start_m, r.end_m + length_m * r.train_length_delay, r.speed_mps) for r in listed)
    temporary = {(r.start_m, r.speed_mps) for r in listed if r.temporary}
    return tuple(
        MrspElement(*element, temporary=element in temporary)
        for element in zip((-inf, *profile.bounds), profile.values, strict=True)
    )
