"""The command, the GIL, Ctrl-C, and the package without its optional companions."""

import random
import signal
import subprocess
import sys
import threading

import hopsum
import pytest


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


def test_the_command_has_its_exit_statuses(command):
    assert command("--version").stdout == f"hopsum {hopsum.__version__}\n"
    names = "income-statement.csv", "balance-sheet.csv", "absent.csv"
    assert [command("check", f"examples/{name}").returncode for name in names] == [0, 1, 2]


def test_ctrl_c_from_another_thread_stops_a_search():
    """That thread can run only if the GIL is free, and the search would go on for a day."""
    draw = random.Random(1).getrandbits
    amounts = [draw(54) for _ in range(60)]
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        hopsum.solve(amounts, sum(amounts) // 2, backend="hopfield", time_limit=86_400)
    assert hopsum.solve([2, 3], 5)


def test_pandas_and_dimod_are_optional():
    without = "import sys; sys.modules.update(pandas=None, numpy=None, dimod=None); import hopsum;"
    assert python(without + "print(hopsum.solve([2, 3], 3).indices)").stdout == "(1,)\n"
    assert python(without + "print(hopsum.check('examples/notes.html').ok)").stdout == "False\n"
    assert "needs dimod: pip install" in python(without + "import hopsum.dimod").stderr
