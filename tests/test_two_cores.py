"""Work that is shared with a forked copy gives what one process would."""

import subprocess
import sys

import pytest

from truespin import two_cores

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

# In a process of its own, as pytest's workers have threads. Until the copy has done an item, ours waits.
SCRIPT = """
import mmap, os, signal, time
from truespin import two_cores

two_cores.may_fork, two_cores.TRIAL, two_cores.WORTH_A_FORK = True, -1, -1
ours, helped = os.getpid(), mmap.mmap(-1, 1)

def square(number):
    if os.getpid() != ours:
        helped[0] = 1
        {in_the_copy}
    while number and not helped[0]:
        time.sleep(0.001)
    {in_both}
    return number**2

try:
    print(two_cores.mapped(square, range(50)) == [n * n for n in range(50)])
except ValueError as error:
    print(error)
try:
    os.wait()
except ChildProcessError:
    print("none left")
"""


def printed(in_the_copy="pass", in_both="pass"):
    script = SCRIPT.format(in_the_copy=in_the_copy, in_both=in_both)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    return done.stdout.splitlines(), done.stderr


@pytest.mark.parametrize("in_the_copy", ["pass", "os.kill(os.getpid(), signal.SIGKILL)", "1 / 0"])
def test_the_results_are_whole_and_in_order_whatever_befalls_the_copy(in_the_copy):
    assert printed(in_the_copy) == (["True", "none left"], "")


def test_an_error_in_the_copys_share_is_raised_here():
    assert printed(in_both="if number == 49: raise ValueError('the last')") == (["the last", "none left"], "")


def test_a_users_program_is_never_forked(monkeypatch):
    monkeypatch.setattr(two_cores, "TRIAL", -1)
    monkeypatch.setattr(two_cores, "WORTH_A_FORK", -1)
    monkeypatch.setattr(two_cores.threading, "active_count", lambda: 1)
    monkeypatch.delattr(two_cores.os, "fork")
    assert two_cores.mapped(abs, [-1, -2, -3]) == [1, 2, 3]
