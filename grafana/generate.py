"""Writes grafana/dashboards/. Run it as `python -m grafana.generate`."""

from collections.abc import Sequence
from pathlib import Path

from grafana_foundation_sdk.builders import dashboard, table
from grafana_foundation_sdk.cog.builder import Builder
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.models import dashboard as model

from emulator.bench.results import Verdict
from grafana.panels import SOURCE, Column, Steps, figure, graph, listing, logarithmic, timeline
from nodes.fffis import State
from nodes.terms import Level, Mode

FOLDER = Path(__file__).parent / "dashboards"

_RIG = 'job="$job", instance=~"$instance"'
_NODES = f'{_RIG}, node=~"$node"'

_SHARE_OF_LIMIT: Steps = ((None, "green"), (0.8, "orange"), (1, "red"))
_NONE_IS_GOOD: Steps = ((None, "green"), (1, "red"))
_VERDICTS: dict[Verdict, Steps] = {
    Verdict.FAIL: ((None, "text"), (1, "red")),
    Verdict.INCONCLUSIVE: ((None, "text"), (1, "orange")),
    Verdict.PASS: ((None, "text"), (1, "green")),
    Verdict.SKIPPED: ((None, "text"),),
}
_MODE_COLOURS = {
    "green": "FS",
    "light-green": "LS",
    "yellow": "OS SR",
    "orange": "SH PS RV PT",
    "red": "TR SF IS",
    "purple": "SN",
    "light-purple": "UN",
    "blue": "SB SL NL",
    "#808080": "NP",
}
_LEVEL_COLOURS = ("light-purple", "purple", "light-blue", "blue", "dark-blue")
_STATE_COLOURS = ("#808080", "yellow", "orange", "light-purple", "blue", "light-green", "green", "red")

_Panels = Sequence[Builder[model.Panel]]


def _margins(worst: str, limit: str, count: str, violations: str, latest: str = "") -> Builder[model.Panel]:
    def each(query: str) -> str:
        return f"max by (delay, node) ({query})"

    def measured(query: str) -> str:
        return f"{each(query)} and {each(worst)}"

    columns = [
        Column("Limit used", each(f"{worst} / {limit}"), "percentunit", _SHARE_OF_LIMIT, as_a_bar=True),
        Column("Margin", f"min by (delay, node) ({limit} - {worst})", "s", ((None, "red"), (0, "text"))),
        Column("Worst", each(worst), "s"),
        *([Column("Latest", each(latest), "s")] if latest else []),
        Column("Limit", measured(limit), "s"),
        Column("Answers", each(count)),
        Column("Violations", measured(violations), steps=_NONE_IS_GOOD),
    ]
    about = "The worst margin comes first. For an answer that never came, Worst is how long it was awaited."
    return listing("Delays against their limits", about, ("delay", "node"), columns).height(16)


def _delays() -> _Panels:
    chosen = f'{_NODES}, delay=~"$delay"'

    def over_the_range(function: str, metric: str) -> str:  # so that a run is still shown when it has ended
        return f"{function}_over_time(etcs_delay_{metric}{{{chosen}}}[$__range])"

    worst, limit = over_the_range("max", "worst_seconds"), over_the_range("last", "limit_seconds")
    count, violations = over_the_range("max", "seconds_count"), over_the_range("max", "violations_total")
    latest = f"etcs_delay_latest_seconds{{{chosen}}}"
    buckets = f"sum by (le, delay, node) (rate(etcs_delay_seconds_bucket{{{chosen}}}[$__rate_interval]))"
    name = "{{delay}} {{node}}"
    return [
        figure(
            "Violations", "Answers that were late or never came.", f"sum({violations})", steps=_NONE_IS_GOOD
        ),
        figure(
            "Most of a limit used",
            "The worst value of any delay, as a share of its limit.",
            f"max({worst} / {limit})",
            "percentunit",
            _SHARE_OF_LIMIT,
        ),
        figure("Delays measured", "A delay counts once for each node.", f"count({worst})"),
        _lateness(),
        _margins(worst, limit, count, violations, over_the_range("last", "latest_seconds")),
        graph("Latest value", "Exact, not from buckets.", {name: latest}, "s").scale_distribution(
            logarithmic()
        ),
        graph(
            "Latest value as a share of the limit",
            "Above 100 % the limit is broken.",
            {name: f"{latest} / etcs_delay_limit_seconds"},
            "percentunit",
        ).min(0),
        graph(
            "95th percentile",
            "Of the delays that recur, estimated from the buckets.",
            {name: f"histogram_quantile(0.95, {buckets}) >= 0"},
            "s",
        ).scale_distribution(logarithmic()),
        graph(
            "Violations over time",
            "Since the rig started.",
            {name: f"etcs_delay_violations_total{{{chosen}}} > 0"},
            "none",
        )
        .min(0)
        .no_value("none"),
    ]


def _lateness() -> Builder[model.Panel]:
    return figure(
        "Emulator's worst lateness",
        "How long a timer or a frame has waited for it. Near a delay's margin, distrust that delay.",
        f"max(max_over_time(etcs_lateness_worst_seconds{{{_RIG}}}[$__range]))",
        "s",
        ((None, "green"), (0.02, "orange"), (0.1, "red")),
    )


def _states() -> _Panels:
    modes = {
        Mode(name).code: (name, colour) for colour, names in _MODE_COLOURS.items() for name in names.split()
    }
    levels = {level.code: (str(level), colour) for level, colour in zip(Level, _LEVEL_COLOURS, strict=True)}
    states = {int(state): (state.name, colour) for state, colour in zip(State, _STATE_COLOURS, strict=True)}
    sampled = "Sampled at each scrape. The trace has the changes in between."
    final = f'max_over_time(etcs_disconnections_total{{{_NODES}, final="true"}}[$__range])'
    return [
        figure(
            "Nodes gone",
            "Those on a bus that have been silent for 5 s.",
            f"sum(1 - etcs_node_up{{{_NODES}}})",
            steps=_NONE_IS_GOOD,
        ),
        figure("Open connections", "Each end counts.", f"sum(etcs_connections_open{{{_NODES}}})"),
        figure("Final disconnections", "Each end counts.", f"sum({final}) or vector(0)", steps=_NONE_IS_GOOD),
        _lateness(),
        timeline("Mode", sampled, {"{{node}}": f"etcs_mode{{{_NODES}}}"}, modes),
        timeline("Level", sampled, {"{{node}}": f"etcs_level{{{_NODES}}}"}, levels),
        timeline("STM state", sampled, {"{{node}}": f"etcs_stm_state{{{_NODES}}}"}, states),
        timeline(
            "Heard on the bus",
            "A node is gone after 5 s of silence.",
            {"{{node}}": f"etcs_node_up{{{_NODES}}}"},
            {0: ("gone", "red"), 1: ("up", "green")},
        ),
    ]


def _links() -> _Panels:
    def rate(metric: str) -> dict[str, str]:
        return {"{{node}} {{port}} {{direction}}": f"rate({metric}{{{_NODES}}}[$__rate_interval])"}

    def total(title: str, about: str, legend: str, metric: str) -> Builder[model.Panel]:
        return graph(title, about, {legend: f"{metric}{{{_NODES}}} > 0"}, "none").min(0).no_value("none")

    connection = "{{node}} to {{peer}} {{port}} {{function}}"
    why = ("node", "peer", "port", "function", "reason", "final", "initiator")
    ends = f"sum by ({', '.join(why)}) (max_over_time(etcs_disconnections_total{{{_NODES}}}[$__range]))"
    rounds = f"sum by (le) (rate(etcs_lateness_seconds_bucket{{{_RIG}}}[$__rate_interval]))"
    return [
        timeline(
            "Safe connections",
            "On the bus and the radio, as each end sees them.",
            {connection: f'clamp_max(etcs_connections_open{{{_NODES}, port=~"bus|radio"}}, 1)'},
            {0: ("closed", "red"), 1: ("open", "green")},
        ).height(12),
        listing("Disconnections", "By reason and finality.", why, [Column("Count", ends)]).no_value("none"),
        graph("Frames", "A second.", rate("etcs_frames_total"), "pps"),
        graph("Bytes", "A second.", rate("etcs_frame_bytes_total"), "Bps"),
        total(
            "Drops", "By cause, since the rig started.", "{{node}} {{port}}: {{cause}}", "etcs_drops_total"
        ),
        total("Retries", "Since the rig started.", connection, "etcs_connection_retries_total"),
        total("Frames hit by faults", "Since the rig started.", "{{node}} {{port}}", "etcs_fault_hits_total"),
        graph(
            "Clock offset",
            "The bus's reference time less the node's own. A slope is drift.",
            {"{{node}}": f"etcs_clock_offset_seconds{{{_NODES}}}"},
            "s",
        ),
        graph(
            "Emulator's lateness",
            "Of its timers, and in reading frames.",
            {
                "worst": f"max(etcs_lateness_worst_seconds{{{_RIG}}})",
                "95th percentile": f"histogram_quantile(0.95, {rounds})",
            },
            "s",
        ).span(24),
    ]


def _campaign() -> _Panels:
    def runs(verdict: Verdict, by: str = "") -> str:
        return f'sum{by and f" by ({by})"} (etcs_campaign_runs{{{_RIG}, verdict="{verdict}"}})'

    def verdicts(title: str, about: str, label: str) -> table.Panel:
        columns = [
            Column(verdict.capitalize(), runs(verdict, f"{label}, dut"), steps=steps)
            for verdict, steps in _VERDICTS.items()
        ]
        return listing(title, about, (label, "dut"), columns)

    def delay(metric: str) -> str:
        return f"etcs_delay_{metric}{{{_RIG}}}"

    history = graph(
        "Runs by verdict",
        "Each campaign stands until the next replaces it.",
        {str(verdict): runs(verdict) for verdict in Verdict},
        "none",
    )
    for verdict, steps in _VERDICTS.items():
        colour = model.DynamicConfigValue("color", {"mode": "fixed", "fixedColor": steps[-1][1]})
        history.override_by_name(str(verdict), [colour])
    return [
        *(
            figure(verdict.capitalize(), "Runs of the latest campaign.", runs(verdict), steps=steps).span(4)
            for verdict, steps in _VERDICTS.items()
        ),
        figure(
            "Ended",
            "The latest campaign.",
            f"1000 * max(etcs_campaign_end_timestamp_seconds{{{_RIG}}})",
            "dateTimeFromNow",
        ).span(4),
        figure(
            "Time under test",
            "All its runs, on the rig's clock.",
            f"sum(etcs_campaign_duration_seconds{{{_RIG}}})",
            "s",
        ).span(4),
        verdicts("Suites", "Runs by verdict.", "suite").span(12).height(8),
        history.min(0),
        verdicts("Cases", "Those that fail come first.", "case").height(12),
        _margins(*map(delay, ("worst_seconds", "limit_seconds", "seconds_count", "violations_total"))),
    ]


def _variable(label: str, series: str) -> dashboard.QueryVariable:
    variable = (
        dashboard.QueryVariable(label)
        .label(label.capitalize())
        .datasource(SOURCE)
        .query(f"label_values({series}, {label})")
        .refresh(model.VariableRefresh.ON_TIME_RANGE_CHANGED)
        .sort(model.VariableSort.ALPHABETICAL_ASC)
    )
    if label != "job":
        everything = model.VariableOption(selected=True, text="All", value="$__all")
        variable.multi(True).include_all(True).all_value(".*").current(everything)
    return variable


def _dashboard(
    name: str, title: str, since: str, variables: dict[str, str], panels: _Panels
) -> dashboard.Dashboard:
    """`variables` gives each label that can be chosen, with a metric that has its values."""
    others = dashboard.DashboardLink("ETCS").type(model.DashboardLinkType.DASHBOARDS).tags(["etcs"])
    board = (
        dashboard.Dashboard(title)
        .uid(f"etcs-{name}")
        .tags(["etcs"])
        .time(f"now-{since}", "now")
        .refresh("5s")
        .tooltip(model.DashboardCursorSync.CROSSHAIR)
        .link(others)
        .with_variable(dashboard.DatasourceVariable("datasource").label("Data source").type("prometheus"))
    )
    for label, metric in variables.items():
        board.with_variable(_variable(label, metric if label == "job" else f'{metric}{{job="$job"}}'))
    for number, panel in enumerate(panels, 1):
        panel.build().id_val = number
        board.with_panel(panel)
    return board


def dashboards() -> dict[str, str]:
    """The JSON of each, by its file's name."""
    rig = dict.fromkeys(("job", "instance", "node"), "etcs_node_info")
    campaigns = dict.fromkeys(("job", "instance"), "etcs_campaign_runs")
    boards = (
        ("delays", "ETCS delays", "15m", rig | {"delay": "etcs_delay_limit_seconds"}, _delays()),
        ("rig", "ETCS rig", "15m", rig, [*_states(), *_links()]),
        ("campaigns", "ETCS campaigns", "7d", campaigns, _campaign()),
    )
    encoder = JSONEncoder(indent=1, sort_keys=True)
    return {f"{board[0]}.json": encoder.encode(_dashboard(*board).build()) + "\n" for board in boards}


if __name__ == "__main__":
    for file_name, text in dashboards().items():
        (FOLDER / file_name).write_text(text, encoding="utf-8")
