import dataclasses
import re
from typing import Any

import pytest

from radio.errors import RadioError
from radio.rig_models import MODELS
from radio.spec import RadioOptions, parse_keyer, parse_rig
from tests.support import ROOT

BY_PATH = "/dev/serial/by-path/platform-3f980000.usb-usb-0:1.2:1.0"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ic-705:/dev/ttyACM0", ("ic-705", "/dev/ttyACM0", 19200)),
        (" FT817:/dev/ttyUSB0:38400 ", ("ft-817", "/dev/ttyUSB0", 38400)),
        (f"k3:{BY_PATH}", ("k3", BY_PATH, 38400)),
        (f"k3:{BY_PATH}-port0:4800", ("k3", f"{BY_PATH}-port0", 4800)),
        ("rigctld:[::1]:4532", ("rigctld", None, 0)),
        ("sim", ("sim", None, 0)),
    ],
)
def test_rig_forms(text: str, expected: tuple[str, str | None, int]) -> None:
    spec = parse_rig(text)
    assert (spec.model.name, spec.device, spec.baud) == expected
    assert parse_rig(str(spec)) == spec


@pytest.mark.parametrize(
    ("text", "device"),
    [
        ("rig", None),
        (f"dtr:{BY_PATH}", BY_PATH),
        ("winkeyer:/dev/ttyUSB1", "/dev/ttyUSB1"),
        ("cwdaemon:pi.local:6789", None),
        ("gpio:0", "gpio:0"),
    ],
)
def test_keyer_forms(text: str, device: str | None) -> None:
    assert (parse_keyer(text).device, str(parse_keyer(text))) == (device, text)


@pytest.mark.parametrize(
    ("parse", "text", "words"),
    [
        (parse_rig, "ic-706:/dev/ttyUSB0", "ic-705, ic-7300"),
        (parse_rig, "", "MODEL:DEVICE"),
        (parse_rig, "ic-705", "ic-705:/dev/ttyUSB0"),
        (parse_rig, "ic-705:/dev/a\0b", "path of its port"),
        (parse_rig, "ic-705:/dev/ttyUSB0:9601", "9600, 19200"),
        (parse_rig, "rigctld:localhost", "rigctld:localhost:4532"),
        (parse_rig, "rigctld:localhost:65536", "HOST:PORT"),
        (parse_keyer, "gpio:²", "gpio:LINE"),
        (parse_keyer, "rig:/dev/ttyUSB0", "winkeyer:DEVICE"),
        (parse_keyer, "dtr:", "dtr:/dev/ttyUSB0"),
    ],
)
def test_a_wrong_spec_shows_the_right_form(parse: Any, text: str, words: str) -> None:
    with pytest.raises(RadioError, match=words):
        parse(text)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("wpm", 61),
        ("wpm", None),
        ("wpm", "24"),
        ("ptt_lead_ms", True),
        ("civ_address", 0xE0),
        ("ptt", "no"),
        ("gpio_chip", 4),
    ],
)
def test_a_wrong_option_is_named(name: str, value: Any) -> None:
    with pytest.raises(RadioError, match=name):
        RadioOptions(**{name: value})


@pytest.mark.parametrize("page", ["radio.md", "radio.ja.md"])
def test_the_manual_covers_every_option_and_model(page: str) -> None:
    quoted = set(re.findall(r"`([-\w]+)`", (ROOT / "docs" / page).read_text("utf-8")))
    assert {field.name for field in dataclasses.fields(RadioOptions)} | set(MODELS) <= quoted
