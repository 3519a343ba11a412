"""Sync URLs, and keeping their tokens out of messages."""

import pytest

from logs.sync.sync_url import check_url, without_secret
from rules.common.errors import NoroshiError


@pytest.mark.parametrize(
    "url", ["", "s3cret@pi", "http://s3cret@pi", "nats://s3cret@", "nats://pi:s3cret", "nats://a b"]
)
def test_a_wrong_url_is_refused_without_being_quoted(url):
    with pytest.raises(NoroshiError, match="nats://HOST") as raised:
        check_url(url)
    assert "s3cret" not in str(raised.value)


def test_secrets_are_taken_out_of_text(monkeypatch):
    monkeypatch.setenv("NOROSHI_SYNC_TOKEN", "from-the-shell")
    check_url("nats://seen%2Fbefore@pi")
    text = "nats://user:p@ss@pi:4222 from-the-shell seen/before"
    assert without_secret(text) == "nats://pi:4222 *** ***"
