import http.client
import subprocess
from contextlib import closing

import pytest
from prometheus_client import generate_latest
from prometheus_client.openmetrics.parser import text_string_to_metric_families

from emulator import RunningRig, Transport, read_rig
from emulator.delays.monitor import Measurement
from emulator.limits import read_limits
from emulator.watch.board import board_for
from emulator.watch.delay_metrics import BUCKETS, DelayMetrics, new_registry
from emulator.watch.metrics import watch
from emulator.watch.server import serve_metrics
from nodes.interfaces.dmi import Display, encode_display
from nodes.terms import Level, Mode
from tests.emulator.rigs import write
from tests.programs import require
from transports.links.sockets import ANY_FREE_PORT
from transports.service import Arrived, Channel, Closed, Opened, Received


class Watched:
    def __init__(self, running, rig):
        self.running = running
        board = board_for(rig, running, lambda *_: None)
        running.observers.append(board)
        self.registry = watch(rig, running, board)

    def samples(self, name="", **labels):
        return [
            sample
            for metric in self.registry.collect()
            for sample in metric.samples
            if (not name or sample.name == f"etcs_{name}") and labels.items() <= sample.labels.items()
        ]

    def __call__(self, name, **labels):
        samples = self.samples(name, **labels)
        return sum(sample.value for sample in samples) if samples else None

    def tell(self, node, port, event):
        for observer in self.running.observers:
            observer(node, [(self.running.now(), port, event)])


@pytest.fixture
def watched():
    rig = read_rig("demonstration")
    with RunningRig(rig, Transport.SIM, with_faults=True) as running:
        yield Watched(running, rig)


def test_mode_level_and_states_follow_the_journey(watched):
    assert watched("stm_state") is None
    watched.running.run(5)
    assert [watched(name, node="evc") for name in ("mode", "level", "ntc")] == [13, 1, 9]
    assert [watched("stm_state", node=name) for name in ("lzb", "asfa")] == [7, 4]
    watched.running.run(25)
    assert [watched(name, node="evc") for name in ("mode", "level", "ntc")] == [0, 3, None]
    assert watched("connections_open", node="rbc", port="radio", peer="evc") == 1
    watched.running.run()
    assert watched("disconnections_total", node="evc", peer="rbc", reason="normal release") == 1
    assert (watched("connection_retries_total"), watched("delay_violations_total")) == (0, 0)


def test_what_one_end_sends_the_other_receives(watched):
    watched.running.run(25)
    for name in "frames_total", "frame_bytes_total":
        sent = watched(name, node="rbc", port="radio", direction="tx")
        assert sent == watched(name, node="evc", port="radio", direction="rx") > 0
    assert watched("frame_bytes_total", port="bus") > 10 * watched("frames_total", port="bus")


def test_a_corrupt_frame_shows_as_a_hit_a_drop_a_disconnection_and_a_retry(watched):
    watched.running.run(4)
    assert watched("connections_open", node="evc", peer="asfa") == 5
    watched.running.inject({"corrupt": "100%", "from": "asfa", "only": "idle", "count": 1})
    watched.running.run(12)
    assert (watched("fault_hits_total"), watched("drops_total", node="evc", port="bus")) == (1, 1)
    for node, peer, initiator in ("evc", "asfa", "node"), ("asfa", "evc", "peer"):
        why = {"reason": "first incorrect", "final": "false", "initiator": initiator}
        assert watched("disconnections_total", node=node, peer=peer, **why) == 1
        assert watched("connection_retries_total", node=node, peer=peer) == 1
        assert watched("connections_open", node=node, peer=peer) == 5


def test_a_crashed_node_is_gone_with_its_connections_and_comes_back(watched):
    watched.running.inject({"at": "4 s", "for": "8 s", "crash": "asfa"})
    watched.running.run(10)
    assert [watched("node_up", node=name) for name in ("evc", "lzb", "asfa")] == [1, 1, 0]
    assert watched("connections_open", node="asfa") == watched("connections_open", peer="asfa") == 0
    assert watched("disconnections_total", node="evc", reason="idle timeout") == 5
    watched.running.run(25)
    assert watched("node_up", node="asfa") == 1


def test_a_drifting_clock_shows_in_its_offset_and_ends_in_a_final_disconnection(watched):
    watched.running.inject({"drift": "asfa", "rate": "0.2%"})
    watched.running.run(20)
    assert watched("clock_offset_seconds", node="lzb") == pytest.approx(0, abs=0.002)
    assert -0.04 < watched("clock_offset_seconds", node="asfa") < -0.02
    watched.running.run()
    assert watched("disconnections_total", node="evc", final="true", reason="synchronisation lost") == 5


def test_no_label_grows_with_what_a_peer_sends(watched):
    def flood(numbers):
        for number in numbers:
            for node, channel in ("rbc", Channel("radio", number)), ("evc", Channel("bus", number, number)):
                watched.tell(node, channel.port, Opened(channel))
                watched.tell(node, channel.port, Closed(channel, 0, reason=number, text=f"<{number}>"))
                watched.tell(node, channel.port, Arrived(number, bytes([number % 256]) * 9, 0))
        return len(watched.samples())

    assert flood(range(130, 140)) == flood(range(140, 1000))


def test_the_mode_of_a_real_on_board_is_read_from_its_display(tmp_path):
    text = "version: 1\nnodes: {evc: {kind: evc, external: true, dmi: 47999}, train: {kind: train}}"
    rig = read_rig(str(write(tmp_path / "rig.yaml", text)))
    with RunningRig(rig, Transport.TCP) as running:  # it is not run, so it calls nobody
        watched = Watched(running, rig)
        for data in encode_display(Display(Mode.OS, Level.L2)), b"\x81\xa4mode\xa2??":
            watched.tell("train", "dmi", Received(Channel("dmi", 0), data, 0))
        assert (watched("mode", node="evc"), watched("level", node="evc")) == (1, 3)
        assert watched("node_info", node="evc", here="false") == 1


def test_the_latest_and_the_worst_value_are_exact_and_the_buckets_resolve_both_ends():
    registry = new_registry()
    metrics, labels = DelayMetrics(registry), {"delay": "FI002.Ts9", "node": "evc"}

    def value(name, **more):
        return registry.get_sample_value(f"etcs_delay_{name}", labels | more)

    metrics.add(Measurement("FI002.Ts9", "evc", 0, 1.75, 1.5, answered=False))
    assert [value(name) for name in ("worst_seconds", "latest_seconds", "violations_total")] == [
        1.75,
        None,
        1,
    ]
    metrics.add(Measurement("FI002.Ts9", "evc", 0, 9.5, 1.5, repeated=True))
    for seconds in 0.00009, 0.000123:
        metrics.add(Measurement("FI002.Ts9", "evc", 0, seconds, 1.5))
    assert [value(name) for name in ("worst_seconds", "latest_seconds", "violations_total")] == [
        9.5,
        0.000123,
        1,
    ]
    bounds = "5e-05", "0.0001", "0.00025", "5.0", "10.0"
    assert [value("seconds_bucket", le=bound) for bound in bounds] == [0, 1, 2, 2, 3]


def test_each_default_limit_is_the_bound_of_a_bucket():
    assert set(read_limits(None).values()) <= set(BUCKETS)


def test_the_counters_of_a_port_and_of_a_delay_start_at_zero(watched):
    for name in "frames_total", "frame_bytes_total", "fault_hits_total":
        assert watched(name, node="rbc", port="radio") == 0
    assert watched("delay_violations_total", node="evc", delay="FI002.Ts9") == 0


def test_a_scrape_may_ask_for_any_metric_by_name(watched):
    watched.running.run(5)
    for name in {sample.name for sample in watched.samples()}:
        assert f"\n{name}" in generate_latest(watched.registry.restricted_registry([name])).decode()


def test_a_scrape_in_openmetrics_passes_its_strict_parser(watched):
    watched.running.inject({"corrupt": "5%", "from": "asfa"})
    watched.running.run(15)
    with (
        serve_metrics(watched.registry, watched.running, ANY_FREE_PORT) as address,
        closing(http.client.HTTPConnection(*address, timeout=30)) as connection,
    ):
        connection.request("GET", "/metrics", headers={"Accept": "application/openmetrics-text"})
        text = connection.getresponse().read().decode()
    assert 'etcs_delay_seconds_count{delay="FI002.Ts23",node="evc"}' in text
    types = {family.name: family.type for family in text_string_to_metric_families(text)}
    assert [types[f"etcs_{name}"] for name in ("node", "frames", "delay_seconds")] == [
        "info",
        "counter",
        "histogram",
    ]


def test_promtool_finds_nothing_wrong(watched):
    watched.running.inject({"corrupt": "5%", "from": "asfa"})
    watched.running.run(15)
    assert all(metric.samples and metric.name.startswith("etcs_") for metric in watched.registry.collect())
    text = generate_latest(watched.registry)
    check = subprocess.run([require("promtool"), "check", "metrics"], input=text, capture_output=True)
    assert (check.returncode, check.stdout + check.stderr) == (0, b"")
