"""The process that runs one heavy job: a pickled call comes in, progress and the result go out."""

import os
import pickle
import sys
import time

from wom_core.errors import InputError


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(19)
    function, arguments = pickle.load(sys.stdin.buffer)
    last_report = 0.0

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), sys.stdout.buffer)
        sys.stdout.buffer.flush()  # fails, and so ends the job, if the server has gone

    def progress(share: float) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > 0.2:
            last_report = time.monotonic()
            send("progress", share)

    try:
        send("result", function(*arguments, progress=progress))
    except InputError as error:
        send("error", str(error))


if __name__ == "__main__":
    main()
