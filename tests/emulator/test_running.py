import resource

import pytest

from emulator import InputError, RunningRig, Transport, read_rig


@pytest.mark.parametrize("error", [KeyboardInterrupt, BrokenPipeError])
def test_what_is_raised_in_a_rig_on_sockets_comes_out_as_itself_and_in_no_group(error):
    def observer(node, entries):
        raise error

    with RunningRig(read_rig("demonstration"), Transport.UDP) as running:
        running.observers.append(observer)
        with pytest.raises(error):
            running.run(30)


def test_a_rig_may_have_more_sockets_than_the_soft_limit():
    rig, usual = read_rig("demonstration"), resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (8, usual[1]))
    try:
        with RunningRig(rig, Transport.UDP) as running:
            assert len(running.addresses) > 8
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, usual)


def test_a_transport_and_a_trace_may_be_given_as_text(tmp_path):
    with RunningRig(read_rig("demonstration"), "sim") as running:
        running.record(str(tmp_path / "trace.msgpack"))
        running.run(until=5)
    assert (running.simulated, running.now()) == (True, 5)
    assert (tmp_path / "trace.msgpack").stat().st_size
    with pytest.raises(InputError, match="did you mean udp"):
        RunningRig(read_rig("demonstration"), "udb")
