"""The part of test_interop.test_cwdaemon that runs inside the private network namespace."""

import asyncio
import re
import subprocess
import sys
from pathlib import Path

from tests.radio.helpers import LONG_TEXT, logger, process, running, until

KEYER = "cwdaemon:localhost:6789"


async def main(outside: str, folder: str, ip: str, cwdaemon: str) -> None:
    assert str(Path("/proc/self/ns/net").readlink()) != outside
    subprocess.run([ip, "link", "set", "lo", "up"], check=True)
    log = Path(folder, "cwdaemon.log")

    def logged(pattern: str) -> list[str]:
        return re.findall(pattern, log.read_text())

    command = ["stdbuf", "-oL", cwdaemon, "-n", "-d", "null", "-x", "n", "-y", "i"]
    async with running(None, KEYER, wait=False) as controller:
        await until(lambda: "No cwdaemon is listening" in controller.problem)
        with log.open("w") as output, process(*command, stdout=output):
            await until(lambda: controller.up)
            controller.send("e\x1b5-")
            await controller.finishes()
            assert "".join(logged(r'character "(.)" to be queued')) == "E5"
            await until(lambda: len(logged('keying event "1"')) == 1 + 5)
            assert set(logged(r'speed \[wpm\]: "(\d+)"')) == {"48"}

            controller.send("J9 I")
            controller.mark_call("J9")
            await until(lambda: logged('character "J"'))
            assert controller.extend_call("T")
            await controller.finishes()
            assert "".join(logged(r'character "(.)" to be queued')) == "E5J9T I"

            with logger("", KEYER, LONG_TEXT, wpm=20) as victim:
                await until(lambda: logged('character "0"'))
                assert not logged("aborting")
                victim.kill()
                await until(lambda: len(logged("aborting")) == 2)  # the guard says it twice

            controller.send(LONG_TEXT)
            await until(lambda: len(logged('request: "0')) == 2)
            controller.stop()
            await until(lambda: len(logged("aborting")) == 3)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
