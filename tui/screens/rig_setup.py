"""Leads to a rig and a keyer: lists of what is plugged in, and then a form with a test."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial

from textual.app import App

from logs.journal.logbook import MAIN_POSITION
from radio import doctor
from radio.doctor import SerialPortInfo
from radio.ports.discovery import CABLE
from radio.rig_models import MODELS
from rules.common.i18n import _
from tui.operating.radio_settings import NONE, RadioSettings
from tui.screens.base import ScreenContext
from tui.screens.form import FormScreen
from tui.screens.list_screen import ListItem, ListScreen
from tui.screens.rig_form import USUAL_ADDRESSES, rig_form


class RigSetup:
    """Asks for a rig and a keyer, with one screen for each step so that Esc goes back a step.

    No port is opened until the operator asks for the test or saves. With `finish`, as on the
    first run, Esc in the first list skips the rest, and `finish` is called either way.
    """

    def __init__(
        self, app: App[None], context: ScreenContext, finish: Callable[[], None] | None = None
    ) -> None:
        self._app, self._context, self._finish = app, context, finish
        self._depth = len(app.screen_stack)
        self._ports: Sequence[SerialPortInfo] = ()
        self._stored = RadioSettings.read(context.settings.current.file)
        session = context.session
        self._session = session if session and not session.is_demo else None
        """The session whose rig is to change. The demo keeps its simulated one."""
        self._now = self._session.radio.settings if self._session else self._stored

    def start(self) -> None:
        async def find_ports() -> None:
            self._ports = await asyncio.to_thread(doctor.list_ports)
            rigs.set_items(list(self._rig_items()))

        items, title = list(self._rig_items()), _("Noroshi: which rig?")
        rigs = ListScreen(self._context, title, items, skip=self._finish, load=find_ports)
        self._app.push_screen(rigs)

    def take(self, rig: str, keyer: str = "") -> None:
        """Use a rig and a keyer that are written as on the command line."""
        now = self._now.keyer_text
        keyer = keyer or (NONE if rig.lower() == NONE and now == "rig" else now)
        typed = RadioSettings.read(self._context.settings.current.file, rig, keyer)
        chosen = replace(self._base_for(typed.rig_text), rig=typed.rig, keyer=typed.keyer)
        self._save(chosen.checked(), bool(self._position_only()))

    def _rig_items(self) -> Iterator[ListItem]:
        """Yield the rows. The first is the rig in use, so that Enter alone changes nothing."""
        now = self._now.rig_text
        yield _in_use(now) if self._now.rig else _("No rig"), partial(self._choose_keyer, now)
        for port in self._ports:
            kind, model = _suggested(port)
            if kind == "--rig" and model in MODELS:
                yield _named(port), partial(self._choose_keyer, f"{model}:{port.stable_name}")
            elif kind == "--rig" or port.description in ("", _(CABLE)):
                yield _named(port), partial(self._choose_model, port.stable_name)
        yield _("Another rig or port"), partial(self._choose_model, "")
        yield _("Hamlib's rigctld"), partial(self._choose_keyer, _at_usual_address("rigctld"))
        if self._now.rig:
            yield _("No rig"), partial(self._choose_keyer, NONE)

    def _choose_model(self, port: str) -> None:
        items = [
            (model.label, partial(self._choose_keyer, f"{name}:{port}"))
            for name, model in MODELS.items()
        ]
        self._app.push_screen(ListScreen(self._context, _("Noroshi: which model?"), items))

    def _choose_keyer(self, rig: str) -> None:
        items = [(text, partial(self._review, rig, keyer)) for keyer, text in self._keyers(rig)]
        self._app.push_screen(ListScreen(self._context, _("Noroshi: which keyer?"), items))

    def _keyers(self, rig: str) -> list[tuple[str, str]]:
        """Return each keyer that could go with a rig, and its text. The one in use comes first."""
        kind, now = rig.partition(":")[0], self._now.keyer_text
        has_keyer = bool(MODELS[kind].speeds) if kind in MODELS else kind != NONE
        keyers = {NONE: _("No keyer")}
        if self._now.keyer and (now != "rig" or has_keyer):
            keyers = {now: _in_use(now)} | keyers
        if has_keyer:
            keyers.setdefault("rig", _("The rig's own keyer, by CAT"))
        for port in self._ports:
            line = "winkeyer" if _suggested(port)[1] == "winkeyer" else "dtr"
            text = _named(port) if line == "winkeyer" else f"DTR: {_named(port)}"
            keyers.setdefault(f"{line}:{port.stable_name}", text)
        others = {
            "dtr:": _("DTR or RTS of another port"),
            "winkeyer:": _("WinKeyer on another port"),
            _at_usual_address("cwdaemon"): "cwdaemon",
            "gpio:": _("A GPIO line"),
        }
        return [*keyers.items(), *(item for item in others.items() if item[0] not in keyers)]

    def _review(self, rig: str, keyer: str) -> None:
        base, position_only = self._base_for(rig), self._position_only()
        if rig == keyer == NONE:
            self._save(replace(base, rig=None, keyer=None), bool(position_only))
            return
        form = rig_form(base, rig, keyer, self._save, self._test, position_only)
        lacking = "rig_port" if rig.endswith(":") else "keyer_port" if keyer.endswith(":") else ""
        self._app.push_screen(FormScreen(self._context, form, lacking))

    def _base_for(self, rig: str) -> RadioSettings:
        """Return the settings in use, less those that could key or miss another model of rig."""
        before = self._now.rig or self._stored.rig
        is_same = not before or rig.partition(":")[0] in (NONE, before.model.name)
        if is_same or self._position_only():  # another position may need them
            return self._now
        options = replace(self._now.options, civ_address=None, cat_rts=False)
        return replace(self._now, options=replace(options, overwrite_keyer_memory=False))

    def _position_only(self) -> bool | None:
        """Whether the choice is likely meant for this position alone; None for the main one."""
        options = self._session.options if self._session else None
        if not options or options.position == MAIN_POSITION:
            return None
        # With a sync, a named position is usually the only one on its machine.
        return bool(options.rig or options.keyer or not options.sync)

    async def _test(self, settings: RadioSettings) -> str:
        if self._session:
            results = await self._session.radio.test(settings)
        else:
            results = await doctor.check_devices(settings.rig, settings.keyer, settings.options)
        lines = [f"{'ok' if one.ok else '!!'}  {one.text} {one.advice}".strip() for one in results]
        return "\n".join(lines) or _("None is set.")

    def _save(self, chosen: RadioSettings, position_only: bool) -> None:
        old, new = asdict(self._stored.options), asdict(chosen.options)
        if not position_only:
            old |= {"rig": self._stored.rig_text, "keyer": self._stored.keyer_text}
            new |= {"rig": chosen.rig_text, "keyer": chosen.keyer_text}
        if self._session:
            self._session.change_radio(chosen, position_only)
        self._context.settings.change({f"radio.{k}": v for k, v in new.items() if v != old[k]})
        text = _("Rig: {rig}. Keyer: {keyer}.").format(
            rig=chosen.rig.model.name if chosen.rig else _("none"),
            keyer=chosen.keyer.kind if chosen.keyer else _("none"),
        )
        if self._context.session and not self._session:
            text += " " + _("The demo keeps its simulated rig.")
        if self._finish:
            self._finish()
            return
        while self._app.screen_stack[self._depth :]:
            self._app.pop_screen()
        self._context.notifier.notify(text)


def _suggested(port: SerialPortInfo) -> tuple[str, str]:
    """Return the option that `doctor` suggests for a port, and the model or kind in it."""
    option, _space, spec = port.suggestion.partition(" ")
    return option, spec.partition(":")[0]


def _at_usual_address(kind: str) -> str:
    return f"{kind}:{USUAL_ADDRESSES[kind]}"


def _named(port: SerialPortInfo) -> str:
    return f"{port.description}  {port.device}".strip()


def _in_use(spec: str) -> str:
    return _("Keep {spec}").format(spec=spec)
