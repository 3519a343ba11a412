"""Times the list of contests and shell completion beside `noroshi --help`."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile

RUNS = 9
NOROSHI = (sys.executable, "-c", "from tui.cli import main; main()")
COMPLETING = {
    "_NOROSHI_COMPLETE": "bash_complete",
    "COMP_WORDS": "noroshi contests all-",
    "COMP_CWORD": "2",
}


def cpu_seconds(arguments: list[str], environment: dict[str, str]) -> float:
    """Return the processor time of one run, which a busy machine disturbs less than the clock."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*NOROSHI, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    commands = ("--help", "contests", "contests みやぎ", "contests all-miyagi", "")
    with tempfile.TemporaryDirectory() as home:
        usual = {"HOME": home, "LANG": "C.UTF-8", "PATH": os.environ["PATH"]}
        for words in commands:
            environment = usual if words else usual | COMPLETING
            times = [cpu_seconds(words.split(), environment) for _run in range(RUNS)]
            print(f"{statistics.median(times) * 1000:5.0f} ms  {words or 'completion of an id'}")


if __name__ == "__main__":
    main()
