"""The form for the rig, the keyer and the `[radio]` settings that they need."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from radio.errors import RadioError
from radio.rig_models import MODELS
from radio.spec import BAUDS, KEYER_KINDS, RANGES, parse_keyer, parse_rig
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from tui.operating.radio_settings import NONE, RadioSettings
from tui.screens.form import Form, FormField, is_yes, typed_number, yes_no_field

Values = Mapping[str, str]
RIG_KINDS = (NONE, *MODELS, "rigctld", "sim")
USUAL_ADDRESSES = {"rigctld": "localhost:4532", "cwdaemon": "localhost:6789"}

_MAX_PORT = 300
_WITHOUT_PORT = (NONE, "sim", "rig")


def rig_form(
    base: RadioSettings,
    rig: str,
    keyer: str,
    save: Callable[[RadioSettings, bool], None],
    test: Callable[[RadioSettings], Awaitable[str]],
    position_only: bool | None,
) -> Form:
    """Return the form, filled in with a rig and a keyer whose ports may still be missing.

    Unless `position_only` is None, it also asks whether they are for this position only.
    """
    fields = [*_rig_fields(rig, base), *_keyer_fields(keyer, base)]
    if position_only is not None:
        note = _("With yes, only this position of this log uses this rig and this keyer.")
        fields.append(yes_no_field("own", _("This position only"), position_only, note))

    def settings(values: Values) -> RadioSettings:
        shown = (
            one.key for one in fields if one.applies(values) and hasattr(base.options, one.key)
        )
        options: dict[str, Any] = {key: _option(key, values[key]) for key in shown}
        chosen = replace(
            base,
            rig=_parsed(parse_rig, values["rig"], values["rig_port"], values["baud"]),
            keyer=_parsed(parse_keyer, values["keyer"], values["keyer_port"]),
            options=replace(base.options, **options),
        )
        return chosen.checked()

    return Form(
        _("Rig and keyer"),
        fields,
        lambda values: save(settings(values), is_yes(values.get("own", ""))),
        [_("The test sends nothing, but Linux pulses DTR and RTS whenever a port is opened.")],
        test=lambda values: test(settings(values)),
    )


def _rig_fields(rig: str, base: RadioSettings) -> list[FormField]:
    kind, _colon, port = rig.partition(":")
    baud = ""
    if kind in MODELS and port:
        spec = parse_rig(rig)
        port, baud = spec.device or "", "" if spec.baud == spec.model.baud else str(spec.baud)
    address = base.options.civ_address
    return [
        FormField("rig", _("Rig"), kind, _("For any other model, use rigctld."), RIG_KINDS),
        FormField(
            "rig_port",
            _("Rig's port"),
            port,
            _("Like /dev/ttyUSB0; for rigctld, like localhost:4532."),
            applies=lambda values: values["rig"] not in _WITHOUT_PORT,
        ),
        FormField(
            "baud",
            _("Baud rate"),
            baud,
            _("As in the rig's menu. With -, the model's default."),
            ("", *map(str, BAUDS)),
            applies=lambda values: values["rig"] in MODELS,
        ),
        FormField(
            "civ_address",
            _("CI-V address"),
            f"{address:02X}" if address else "",
            _("As in the rig's menu, like A4. Left empty, the model's default."),
            check=partial(_option, "civ_address"),
            applies=lambda values: _protocol(values) == "icom",
        ),
        yes_no_field(
            "cat_rts",
            _("Hold RTS high"),
            base.options.cat_rts,
            _("For a rig that answers only then. One that takes RTS for PTT would transmit."),
        )._replace(applies=lambda values: values["rig"] in MODELS),
    ]


def _keyer_fields(keyer: str, base: RadioSettings) -> list[FormField]:
    (kind, _colon, port), options = keyer.partition(":"), base.options
    kinds = _("rig is CW by CAT. dtr and rts are lines of a serial port, which may be the rig's.")
    return [
        FormField("keyer", _("Keyer"), kind, kinds, (NONE, *KEYER_KINDS)),
        FormField(
            "keyer_port",
            _("Keyer's port"),
            port,
            _("Like /dev/ttyUSB1; for cwdaemon, like localhost:6789; for gpio, like 17."),
            applies=lambda values: values["keyer"] not in _WITHOUT_PORT,
        ),
        FormField(
            "wpm",
            _("Speed, WPM"),
            str(options.wpm),
            _("The CW speed at the start."),
            check=partial(_option, "wpm"),
            applies=lambda values: values["keyer"] != NONE,
        ),
        yes_no_field(
            "overwrite_keyer_memory",
            _("Erase keyer memory 1"),
            options.overwrite_keyer_memory,
            _("A Yaesu can send CW by CAT only through its keyer memory 1."),
        )._replace(
            applies=lambda values: (
                values["keyer"] == "rig" and _protocol(values) in ("yaesu", "rigctld")
            )
        ),
        yes_no_field(
            "ptt", "PTT", options.ptt, _("Raise PTT around CW. Not needed with break-in.")
        )._replace(applies=lambda values: values["keyer"] not in _WITHOUT_PORT),
        FormField(
            "gpio_ptt_line",
            _("PTT line"),
            "" if options.gpio_ptt_line is None else str(options.gpio_ptt_line),
            _("The BCM number of a second GPIO line."),
            check=partial(_option, "gpio_ptt_line"),
            applies=lambda values: values["keyer"] == "gpio" and is_yes(values["ptt"]),
        ),
        yes_no_field(
            "winkeyer_dtr",
            _("Power from DTR"),
            options.winkeyer_dtr,
            _("For a WinKeyer that draws its power from DTR."),
        )._replace(applies=lambda values: values["keyer"] == "winkeyer"),
    ]


def _protocol(values: Values) -> str:
    return MODELS[values["rig"]].protocol if values["rig"] in MODELS else values["rig"]


def _parsed(parse: Callable[[str], Any], kind: str, port: str, baud: str = "") -> Any:
    if len(port) > _MAX_PORT:
        raise NoroshiError(_("The limit is {limit} characters.").format(limit=_MAX_PORT))
    parts = [kind] if kind in _WITHOUT_PORT else [kind, half_width(port), baud * (kind in MODELS)]
    try:
        return None if kind == NONE else parse(":".join(filter(None, parts)))
    except RadioError as error:
        if kind in MODELS or kind in ("dtr", "rts", "winkeyer"):
            problem = _("{name} needs the path of its port, like /dev/ttyUSB0.")
        elif kind == "gpio":
            problem = _("{name} needs a line number as its port, like 17.")
        else:
            problem = _("{name} needs HOST:PORT as its port, like {example}.")
        raise NoroshiError(problem.format(name=kind, example=USUAL_ADDRESSES.get(kind))) from error


def _option(key: str, text: str) -> int | None:
    if key not in RANGES:
        return is_yes(text)
    allowed = range(RANGES[key][0], RANGES[key][1] + 1)
    if not text and key != "wpm":
        return None
    if key != "civ_address":
        return typed_number(text, allowed)
    digits = half_width(text).lower().removeprefix("0x").removesuffix("h").zfill(2)
    if (address := {f"{n:02x}": n for n in allowed}.get(digits)) is None:
        raise NoroshiError(_("A CI-V address is from 01 to DF, like A4."))
    return address
