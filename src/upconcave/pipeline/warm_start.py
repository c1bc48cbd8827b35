"""Run local jobs as forks of one process that has already imported what they need.

Importing Numba, statsmodels or matplotlib takes longer than most jobs do. A job that finds no
such process, as on a cluster's node, runs by itself, with the same result.
"""

import atexit
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from upconcave.pipeline.hand_over import ADDRESS, STANDARD_STREAMS

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def start_server() -> None:
    """Start the process. It ends with this one, however that ends."""
    if sys.platform != "linux":  # elsewhere, forking after these imports is not safe
        return
    folder = tempfile.TemporaryDirectory(prefix="upconcave-")  # only its owner may enter
    address = str(Path(folder.name, "socket"))
    with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
        listener.bind(address)
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "upconcave.cli", "serve", str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD,
        )
        atexit.register(folder.cleanup)
        atexit.register(server.communicate)
        os.environ[ADDRESS] = f"{os.getsid(0)} {address}"


def serve(descriptor: int, prepare: Callable[[str], None], run: Callable[..., int]) -> None:
    """Fork a worker for each request, until standard input closes."""
    listener = socket.socket(fileno=descriptor)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            request, streams, _, _ = socket.recv_fds(connection, 65536, len(STANDARD_STREAMS))
            if request:
                arguments = os.fsdecode(request).split("\0")
                prepare(arguments[0])
                if os.fork() == 0:
                    listener.close()
                    _work(connection, streams, run, arguments)
            for stream in streams:
                os.close(stream)
        _reap(os.WNOHANG)
    _reap(0)


def _work(
    connection: socket.socket, streams: list[int], run: Callable[..., int], arguments: list[str]
) -> NoReturn:
    import fcntl

    status = 1
    try:
        # If the job's own process is killed, its end of the socket closes and SIGIO ends this one.
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(connection, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(connection, fcntl.F_SETFL, os.O_ASYNC)
        for stream, number in zip(streams, STANDARD_STREAMS, strict=True):
            os.dup2(stream, number)
        if not select.select([connection], [], [], 0)[0]:
            status = run(*arguments)
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stderr.flush()
            connection.send(bytes([status]))
        os._exit(status)


def _reap(options: int) -> None:
    """Waiting for the workers also adds their CPU time to the run's."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass
