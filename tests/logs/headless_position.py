"""A position without a screen, for tests to kill: headless_position.py JOURNAL NAME COUNT [URL]

It prints each QSO's id at the moment when the screen would show it as logged.
"""

import asyncio
import os
import sys
from pathlib import Path

from logs.journal.events import new_id
from logs.journal.logbook import Logbook
from logs.sync.peers import Peers
from rules.model.qso import Qso


async def main(path, name, count, url=None):
    book = Logbook(Path(path), name)
    crew = Peers(book, url, lambda: None)
    crew.announce("JA2ZZZ", "430", "FM")
    crew.start()
    start = book.entry.hours("430", "FM")[0][0]
    for number in range(int(count)):
        qsos = [Qso(new_id(), start, "430", "FM", f"JK{number}K", "54ME", memo=name)]
        if number % 5 == 4:
            qsos = [qsos[0]._replace(id=new_id(), memo=f"step {qsos[0].id}") for _ in range(7)]
            book.log_many(qsos.copy)
        else:
            book.log(qsos[0])
        os.write(1, "".join(qso.id + "\n" for qso in qsos).encode())
        await asyncio.sleep(0)
    await asyncio.sleep(120)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
