"""What happens to stored information on entering a mode (SUBSET-026 4.10), and in the cases of A.3.4."""

from collections.abc import Callable, Mapping
from functools import cache

from nodes.evc.information.item import Kind
from nodes.evc.parts import Parts
from nodes.evc.radio.requests import Reason
from nodes.terms import Mode

# Deleted, Reset, To Be Revalidated or Unchanged. What never changes has no row, and SF and IS no column.
_TABLE = """
                                      NP  SB   PS  SH  FS  LS  SR  OS  SL  NL  UN  TR  PT  SN  RV
Not yet applicable National Values    D   U    U   U   U   U   U   U   U   U   U   U   U   U   U
Linking                               D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Movement Authority                    D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Gradient Profile                      D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
International SSP                     D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Axle load speed profile               D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Level Transition Order                D   D1,2 U   D2  U   U   D   U   D2  D1  D   U   U   D   D
Stop Shunting on desk opening         D   D    U   U   U   U   U   U   D   U   U   U   U   U   U
List of balises for SH area           D   D    U   U   U   U   D   U   D   D   D   D   U   D   D
MA Request Parameters                 D   U    U   U   U   U   U   U   U   U   U   U   U   U   U
Position Report parameters            D   U    U   U   U   U   U   U   U   U   U   U   U   U   U
List of Balises in SR Authority       D   D    D   D   D   D   U   D   D   D   D   D   U   D   D
Temporary Speed Restriction           D   D    D   D   U   U   U   U   D   D   U   U   U   D   D
Inhibition of revocable TSRs          D   D    D   D   U   U   D   U   D   D   D   U   U   D   D
Default Gradient for TSR              D   D    D   D   U   U   U   U   D   D   U   U   U   D   D
Signalling related Speed Restriction  D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Route Suitability Data                D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Adhesion Factor (from trackside)      R   R    R   R   U   U   U   U   R   R   U   U   U   R   U
Adhesion Factor (from driver)         R   R    R   R   U   U   U   U   R   R   U   U   U   U   U
Plain Text Information                D   D    D   D   U   U   U   U   D   U   U   U   U   D   U
Fixed Text Information                D   D    D   D   U   U   U   U   D   U   U   U   U   D   U
Mode Profile                          D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
RBC Transition Order                  D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
Track Conditions                      R   R    R   R   U   U   R   U   R   U   R   U   U   R   R
Track condition big metal masses      R   R    R   R   U   U   R   U   R   U   U   U   U   U   R
Emergency Stops                       D   D    D   D   U   U   D   U   D   D   D   U   U   D   D
Train Position                        TBR U    U   U   U   U   U   U   U   U   U   U   U   U   U
Train Data                            D   TBR  U   TBR U   U   U   U   U   U   U   U   U   U   U
ERTMS/ETCS level                      TBR U    U   U   U   U   U   U   U   U   U   U   U   U   U
Table of priority                     TBR U    U   U   U   U   U   U   U   U   U   U   U   U   U
Driver ID                             D   TBR  U   U   U   U   U   U   D   U   U   U   U   U   U
RBC ID/Phone Number                   TBR U    U   U   U   U   U   U   U   U   D   U   U   D   U
Train Running Number                  D   TBR  U   U   U   U   U   U   D   U   U   U   U   U   U
Reversing Area Information            D   D    D   D   U   U   D   U   D   D   D   D   U   D   U
Reversing Supervision Information     D   D    D   D   U   U   D   U   D   D   D   D   U   D   U
Track Ahead Free Request              D   D    D   D   D   D   U   U   D   D   D   D   U   D   D
Level Crossing information            D   D    D   D   U   U   D   U   D   D   D   D   U   D   D
"""
_UNCHANGED_COMING_FROM = {"1": Mode.SH, "2": Mode.PS}  # 4.10.1.3.4, 4.10.1.3.5

_DELETE: Mapping[str, Callable[[Parts], None]] = {
    "Not yet applicable National Values": lambda p: p.kept.national.delete_announced(),
    "Linking": lambda p: p.linking.delete(),
    "Movement Authority": lambda p: p.authority.delete(),
    "Gradient Profile": lambda p: p.description.delete_gradient(),
    "International SSP": lambda p: p.description.delete_ssp(),
    "Axle load speed profile": lambda p: p.description.delete_asp(),
    "Level Transition Order": lambda p: p.levels.delete(),
    "Stop Shunting on desk opening": lambda p: p.shunting.delete_stop_on_desk_opening(),
    "List of balises for SH area": lambda p: p.shunting.delete_groups(),
    "MA Request Parameters": lambda p: p.requests.delete_parameters(),
    "Position Report parameters": lambda p: p.reports.delete_parameters(),
    "List of Balises in SR Authority": lambda p: p.staff_responsible.delete(),
    "Temporary Speed Restriction": lambda p: p.restrictions.delete(),
    "Inhibition of revocable TSRs": lambda p: p.restrictions.delete_inhibition(),
    "Default Gradient for TSR": lambda p: p.restrictions.delete_default_gradient(),
    "Signalling related Speed Restriction": lambda p: p.authority.delete_signal_speeds(),
    "Route Suitability Data": lambda p: p.suitability.delete(),
    "Adhesion Factor (from trackside)": lambda p: p.description.delete_adhesion(),
    "Adhesion Factor (from driver)": lambda p: p.data.reset_adhesion(),
    "Plain Text Information": lambda p: p.texts.delete(Kind.PLAIN_TEXT),
    "Fixed Text Information": lambda p: p.texts.delete(Kind.FIXED_TEXT),
    "Mode Profile": lambda p: p.mode_profile.delete(),
    "RBC Transition Order": lambda p: p.handover.delete(),
    "Track Conditions": lambda p: p.conditions.delete(),
    "Track condition big metal masses": lambda p: p.conditions.delete_metal_masses(),
    "Emergency Stops": lambda p: p.emergency.delete(),
    "Train Data": lambda p: p.data.train.delete(),
    "Driver ID": lambda p: p.data.driver_id.delete(),
    "RBC ID/Phone Number": lambda p: p.kept.rbc.delete(),
    "Train Running Number": lambda p: p.data.running_number.delete(),
    "Reversing Area Information": lambda p: p.reversing.delete_area(),
    "Reversing Supervision Information": lambda p: p.reversing.delete_supervision(),
    "Track Ahead Free Request": lambda p: p.track_ahead.delete(),
    "Level Crossing information": lambda p: p.crossings.delete(),
}
_INVALIDATE: Mapping[str, Callable[[Parts], None]] = {
    "Train Position": lambda p: p.position.invalidate(),
    "Train Data": lambda p: p.data.train.invalidate(),
    "ERTMS/ETCS level": lambda p: p.kept.level.invalidate(),
    # 4.11: with no cold movement detector, nothing can make it valid again.
    "Table of priority": lambda p: p.kept.level.delete_supported(),
    "Driver ID": lambda p: p.data.driver_id.invalidate(),
    "RBC ID/Phone Number": lambda p: p.kept.rbc.invalidate(),
    "Train Running Number": lambda p: p.data.running_number.invalidate(),
}


def _read_table() -> dict[str, dict[Mode, str]]:
    heading, *rows = _TABLE.strip("\n").splitlines()
    modes = [Mode(name) for name in heading.split()]
    cut = (row.rsplit(maxsplit=len(modes)) for row in rows)
    return {label: dict(zip(modes, cells, strict=True)) for label, *cells in cut}


ON_ENTERING = _read_table()


def enter_mode(parts: Parts, mode: Mode, coming_from: Mode) -> None:
    for action in _actions(mode, coming_from):
        action(parts)


@cache
def _actions(mode: Mode, coming_from: Mode) -> list[Callable[[Parts], None]]:
    actions = []
    for label, row in ON_ENTERING.items():
        cell = row.get(mode, "U")
        if cell == "TBR":
            actions.append(_INVALIDATE[label])
        elif cell != "U" and not any(_UNCHANGED_COMING_FROM.get(note) is coming_from for note in cell):
            actions.append(_DELETE[label])
    return actions


def close_desk_in_start_of_mission(parts: Parts) -> None:
    """A.3.4.1.2 k: like entering Stand By afresh."""
    enter_mode(parts, Mode.SB, coming_from=Mode.SB)
    parts.kept.national.delete_announced()


def turn_round(parts: Parts) -> None:
    """The locations that outlast a closed desk lie along the former orientation."""
    parts.kept.national.delete_announced()
    parts.conditions.delete_metal_masses()
    parts.reports.delete_locations()


def delete_beyond(parts: Parts, location: float) -> None:
    """A.3.4.1.3, once the authority has been shortened."""
    parts.kept.national.delete_announced(location)
    parts.linking.delete(location)
    parts.description.delete_gradient(location)
    parts.description.delete_ssp(location)
    parts.description.delete_asp(location)
    parts.authority.delete_signal_speeds(location)
    parts.suitability.delete(location)
    parts.texts.delete_beyond(location)
    parts.mode_profile.delete(location)
    parts.handover.delete(location)
    parts.conditions.delete(location)
    parts.conditions.delete_metal_masses(location)
    parts.reversing.delete_area(location)
    if parts.mode is not Mode.SH:
        parts.shunting.delete_groups()


def shorten_to_train(parts: Parts) -> None:
    """A.3.4.1.2 g to j, l and m."""
    had_description = bool(parts.description.ssp.areas)
    parts.authority.withdraw_to_train()
    delete_beyond(parts, parts.position.front + parts.position.doubt)
    if had_description:  # 3.8.2.7.3
        parts.requests.add(Reason.DESCRIPTION_DELETED)
