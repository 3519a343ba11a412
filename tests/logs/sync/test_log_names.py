"""A rehearsal has left a log of the same name, on a Pi or on the server."""

from dataclasses import replace

import pytest
from nats.js import JetStreamContext

from logs.journal.logbook import Logbook
from tests.logs.helpers import CLUB, calls, joined, state, until
from tests.support import make_book, qso
from tui.cli.joining import prepare_shared_log

PRACTICE = replace(CLUB, practice=True)


def prepare(book, server, join=False, replace=False):
    return prepare_shared_log(book.path, server.url, join, replace)


async def test_the_real_log_takes_the_place_of_a_practice_log(tmp_path, server, sync, first):
    left = make_book(tmp_path / "pi2", PRACTICE, [qso("JA8AAA")])
    rehearsing = await sync(left)
    await sync(first)
    await until(lambda: "This is a practice log" in rehearsing.sync_status.problem)
    await rehearsing.close()
    assert "now named test-practice" in prepare(left, server)
    assert state(Logbook(left.path)) == state(first) == state(joined(tmp_path / "pi3", server.url))
    assert calls(Logbook(left.path.with_stem("test-practice"))) == ["JA8AAA"]


async def test_last_years_log_does_not_displace_this_years_rehearsal(tmp_path, server, sync, first):
    await sync(first)
    rehearsal = make_book(tmp_path / "pi2", replace(PRACTICE, year=2025))
    assert prepare(rehearsal, server) == ""
    assert Logbook(rehearsal.path).log_id == rehearsal.log_id


async def test_a_log_that_is_made_afresh_succeeds_the_one_deleted(tmp_path, server, sync, first):
    peers = await sync(first)
    await until(lambda: not peers._replicator._outbox._lines)
    await peers.close()
    first.path.unlink()
    await sync(make_book(first.path.parent, CLUB, [qso("JA9NEW")]))
    assert calls(joined(tmp_path / "pi2", server.url)) == ["JA9NEW"]


@pytest.mark.parametrize("choice", ["join", "replace"])
async def test_of_two_real_logs_both_are_told_and_either_can_win(
    tmp_path, server, sync, first, choice
):
    holding = await sync(first)
    second = make_book(tmp_path / "pi2", CLUB, [qso("JA8AAA")])
    assert prepare(second, server) == ""
    refused = await sync(second, wait=False)
    await until(lambda: "--join or --replace" in refused.sync_status.problem and holding.warnings)
    assert "has a different log named test" in holding.warnings[0]
    await refused.close()
    prepare(second, server, **{choice: True})
    await sync(Logbook(second.path))
    winner = first if choice == "join" else second
    assert calls(Logbook(second.path)) == calls(winner)
    assert calls(joined(tmp_path / "pi3", server.url)) == calls(winner)
    if choice == "join":
        assert calls(Logbook(second.path.with_stem("test-old"))) == ["JA8AAA"]
    else:
        await until(lambda: "--join" in holding.sync_status.problem)


@pytest.mark.parametrize("options", ["--join", "--replace", "--join --replace --sync nats://pi"])
def test_the_choice_needs_a_server_and_only_one_side(noroshi, options):
    assert "either --join or --replace" in noroshi("open", "mie", *options.split(), status=1).err


async def test_no_message_is_asked_of_a_stream_that_may_be_half_made(sync, first, monkeypatch):
    """That request crashes nats-server 2.9 when several positions reach an empty server."""
    stored, get_last_msg = [], JetStreamContext.get_last_msg

    async def recording(jetstream, stream, subject):
        infos = await jetstream.streams_info()
        stored.append(sum(info.state.messages for info in infos if info.config.name == stream))
        return await get_last_msg(jetstream, stream, subject)

    monkeypatch.setattr(JetStreamContext, "get_last_msg", recording)
    await sync(first)
    await until(lambda: stored)
    assert 0 not in stored
