"""Run a command, and print its exit code, time (s) and peak memory (MB; NaN on Windows).

A child is credited with its parent's peak memory, so the parent must be a small process such as this.
"""

import subprocess
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    seconds, memory = time.perf_counter() - start, float("nan")
    if sys.platform != "win32":
        import resource

        memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(code, seconds, memory)
