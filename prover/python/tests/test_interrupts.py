import subprocess
import sys

import pytest

# The signal comes from a thread of Python's, which could not run if the call held the GIL.
SCRIPT = """
import os, signal, sys, threading, time
import disputa

def threads():
    return len(os.listdir("/proc/self/task"))

timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
timer.start()
try:
    disputa.prove(disputa.Source("a.lp", sys.argv[1]))
except KeyboardInterrupt:
    while threads() > 1:
        time.sleep(0.01)
    print(disputa.prove(disputa.Source("a.lp", "p.")).verdicts)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the threads in /proc")
@pytest.mark.parametrize(
    "endless",
    [
        "n(1..3000). p :- n(A), n(B), n(C), n(D), A + B + C + D = 0.",
        "n(1..3000). p(A,B) :- n(A), n(B), n(C), n(D), A * B + C * D = 0.",
        "1 { in(P,1..19) } :- P = 1..20. :- in(P,H), in(Q,H), P < Q.",
    ],
)
def test_ctrl_c_stops_the_work_and_python_goes_on(endless):
    done = subprocess.run([sys.executable, "-c", SCRIPT, endless], check=False, capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("{'p': 'true'}\n", "")
