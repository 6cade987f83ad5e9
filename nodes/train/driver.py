"""The automatic driver, who follows a journey with nothing but the desk and the train's controls."""

import math

from nodes.interfaces.dmi import Action
from nodes.line.detection import Placement
from nodes.node import Finished, Note, Output
from nodes.terms import Mode
from nodes.train.desk import Desk, JourneyFailed, Procedure
from nodes.train.driving import OVERRIDE_SYMBOL, allowed_acceleration, allowed_speed
from nodes.train.motion import KMH_PER_MPS, ODOMETRY_CYCLE
from nodes.train.settings import Drive, Expect, Step, TrainSettings
from nodes.train.start import Briefing, select_start, start_mission
from nodes.train.vehicle import Controller, Vehicle
from transports.service import NEVER

_GENTLE = 0.8
"""The share of the service brake that the driver plans with."""
_THERE, _OVERRUN = 0.05, 1.0
"""Metres."""
_FAILURES = {
    Mode.TR: "the train has been tripped",
    Mode.SF: "the on-board has failed",
    Mode.IS: "it is isolated",
}
_NO_DRIVING = (Mode.NP, Mode.SB, Mode.SL, Mode.PS)


class Driver:
    def __init__(self, settings: TrainSettings, briefing: Briefing, desk: Desk, vehicle: Vehicle) -> None:
        self.deadline = NEVER
        self._settings = settings
        self._briefing = briefing
        self._desk = desk
        self._vehicle = vehicle
        self._placement = Placement(settings.at, settings.direction, settings.length)
        self._journey: Procedure | None = self._follow() if settings.journey else None
        self._out: list[Output] = []
        self._now = 0.0
        self._step = ""
        self._waiting_for = ""
        self._progress_at = 0.0
        self._resume_at = NEVER
        self._max_kmh = math.inf
        self._driving = self._trip_expected = False

    def act(self, now: float) -> list[Output]:
        self._now, self._out, self._driving = now, [], False
        self._vehicle.demand(0)
        stands = self._vehicle.motion.stands(now)
        if self._journey:
            try:
                self._resume(self._journey, stands)
            except JourneyFailed as failure:
                self._finish(self._explain(str(failure)))
        if stands and not self._driving:
            self._vehicle.controller = Controller.NEUTRAL
        return self._out

    def _resume(self, journey: Procedure, stands: bool) -> None:
        self._desk.acknowledge(trip=False)
        self._desk.ask_for_limits()
        waiting_for = next(journey, None)
        mode = self._desk.display.mode
        self._trip_expected &= mode is Mode.TR
        if mode in _FAILURES and not self._trip_expected:
            raise JourneyFailed(_FAILURES[mode])
        if waiting_for is None:
            self._finish("")
            return
        if waiting_for != self._waiting_for or not stands or self._resume_at != NEVER:
            self._waiting_for, self._progress_at = waiting_for, self._now
        patience = self._settings.patience
        self.deadline = self._progress_at + patience if self._resume_at == NEVER else self._resume_at
        if self._now >= self._progress_at + patience:
            raise JourneyFailed(f"waited {patience:g} s for {waiting_for}")

    def _finish(self, failure: str) -> None:
        self._journey, self.deadline = None, NEVER
        self._vehicle.demand(0)
        self._out += [Note(failure or "the journey is over", warning=bool(failure)), Finished(failure)]

    def _explain(self, failure: str) -> str:
        shown = self._desk.display
        position = self._placement.front_at(self._vehicle.motion.at(self._now).position)
        state = "; ".join([f"at {position:.0f} m in {shown.mode}, {shown.level}", *shown.messages[:5]])
        return f"{self._step}: {failure} ({state})"

    def _follow(self) -> Procedure:
        for number, step in enumerate(self._settings.journey, 1):
            self._step, self._progress_at = f"step {number}, {step.name}", self._now
            self._out.append(Note(self._step))
            yield from self._carry_out(step)
        yield from self._stand()

    def _carry_out(self, step: Step) -> Procedure:
        desk = self._desk
        if step.drive:
            yield from self._drive(step.drive)
            return
        if step.expect:
            yield from self._expect(step.expect)
            self._trip_expected |= step.expect.mode is Mode.TR
            return
        yield from self._stand()
        if step.start_mission:
            self._vehicle.desk_open = True
            self._max_kmh = step.start_mission.train_data.max_speed
            yield from start_mission(desk, step.start_mission, self._briefing, round(self._settings.length))
        elif step.wait is not None:
            self._resume_at = self._now + step.wait
            yield from desk.until("the time to pass", lambda _: self._now >= self._resume_at)
            self._resume_at = NEVER
        elif step.override:
            yield from desk.take(Action.OVERRIDE)
            yield from desk.until("the override", lambda shown: OVERRIDE_SYMBOL in shown.symbols)
        elif step.shunt:
            yield from desk.take(Action.SHUNTING)
            yield from desk.until("Shunting", lambda shown: shown.mode is Mode.SH)
        elif step.restart:
            while desk.display.mode is Mode.TR:
                desk.acknowledge(trip=True)
                yield "Post Trip"
            yield from select_start(desk)
        else:
            self._vehicle.desk_open = False
            yield from desk.until("Stand By", lambda shown: shown.mode is Mode.SB)

    def _stand(self) -> Procedure:
        while not self._vehicle.motion.stands(self._now):
            yield "the train to stop"

    def _expect(self, expect: Expect) -> Procedure:
        wanted = {key: value for key, value in expect if value is not None}
        what = ", ".join(f"{key} {value}" for key, value in wanted.items())
        return self._desk.until(what, lambda shown: all(getattr(shown, k) == v for k, v in wanted.items()))

    def _drive(self, drive: Drive) -> Procedure:
        vehicle, desk = self._vehicle, self._desk
        goal = self._placement.distance_to(drive.to)
        here = vehicle.motion.at(self._now)
        sign = 1 if goal >= here.position else -1
        if here.velocity * sign < 0:
            yield from self._stand()
        gentle = _GENTLE * self._settings.service_brake
        while desk.display.mode is not drive.until:
            _, position, velocity, _ = vehicle.motion.at(self._now)
            left, speed = sign * (goal - position), abs(velocity)
            if left <= _THERE and (not drive.stop or not speed):
                if drive.until:
                    raise JourneyFailed(f"the mode has not become {drive.until}")
                if drive.stop and left < -_OVERRUN:
                    raise JourneyFailed("the train was too fast to stop there")
                return
            if desk.display.mode in _NO_DRIVING:
                raise JourneyFailed("no train is driven in this mode")
            limit = allowed_speed(desk.display, speed, gentle, self._max_kmh, release=drive.release_speed)
            allowed = min(drive.speed / KMH_PER_MPS, limit)
            must_stop = drive.stop and speed and speed * speed >= 2 * gentle * (left - speed * ODOMETRY_CYCLE)
            if must_stop and speed <= allowed and left > 0:
                vehicle.demand(0, braking=speed * speed / (2 * left))
            else:
                traction = allowed_acceleration(desk.display, limit - speed)
                vehicle.demand(0 if must_stop else allowed, acceleration=traction)
            vehicle.controller, self._driving = Controller.FORWARD if sign > 0 else Controller.BACKWARD, True
            yield "the brakes to be released" if vehicle.is_held else "an authority to move"
        self._trip_expected = drive.until is Mode.TR
