"""The smallest logger, for tests to kill.

Run it as `python -m tests.radio.minimal_logger RIG KEYER MESSAGE [OPTION=VALUE]...`.
"""

import ast
import asyncio
import sys

from radio.controller import RadioController
from radio.spec import RadioOptions, parse_keyer, parse_rig


async def main(rig: str, keyer: str, message: str, *settings: str) -> None:
    options = {key: ast.literal_eval(value) for key, value in (s.split("=") for s in settings)}
    controller = RadioController(
        parse_rig(rig) if rig else None,
        parse_keyer(keyer) if keyer else None,
        RadioOptions(**options),
        lambda: None,
    )
    controller.start()
    while not all(link.ok for link in (controller.rig_status, controller.keyer_status) if link):
        await asyncio.sleep(0.01)
    if message.startswith("#"):
        controller.play(int(message[1:]))
    else:
        controller.send(message)
    await asyncio.sleep(60)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
