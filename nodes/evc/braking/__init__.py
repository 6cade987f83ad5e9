"""Speed and distance monitoring for lambda trains (SUBSET-026 3.4.0, 3.13).

Locations are metres from any fixed origin and grow in the direction of the authority. The on-board commands
the service brake and the traction cut-off, and the train has no brake that is independent of adhesion.

    monitor = Monitor()
    monitor.set_track(Track(mrsp(restrictions, train), gradients, Eoa(...)), train, NationalValues())
    supervision = monitor.sample(Sample(...))

Our text of 3.4.0 has gaps. From 3.6.0 come g (3.13.4.3.2), 3.13.5.3, 3.13.8.3.1, 3.13.9.2.3, 3.13.10.4.3,
4.4 and 4.6 to 4.8, and the rule that one target triggers and all must revoke. The garbled rows t6, t8 and
t15 of Table 9 follow Table 8, and t15 is added to Table 12.
"""

from nodes.evc.braking.monitor import Monitor, Sample, Supervision
from nodes.evc.braking.national import NationalValues
from nodes.evc.braking.tables import Monitoring, Status
from nodes.evc.braking.track import (
    CalculatedRelease,
    Eoa,
    Gradient,
    Loa,
    MrspElement,
    ReducedAdhesion,
    Restriction,
    SrEnd,
    Track,
    mrsp,
)
from nodes.evc.braking.train import KMH, BrakePosition, Train

__all__ = [
    "KMH",
    "BrakePosition",
    "CalculatedRelease",
    "Eoa",
    "Gradient",
    "Loa",
    "Monitor",
    "Monitoring",
    "MrspElement",
    "NationalValues",
    "ReducedAdhesion",
    "Restriction",
    "Sample",
    "SrEnd",
    "Status",
    "Supervision",
    "Track",
    "Train",
    "mrsp",
]
