"""The guided set-up: a few questions, each answer checked against the schema as it is given."""

import re
from dataclasses import replace
from datetime import date
from itertools import count
from pathlib import Path
from typing import Any

from h2supply import units
from h2supply.cli.dialogue import Dialogue
from h2supply.errors import Fault, InputError, suggestion
from h2supply.profiles.text import user_path
from h2supply.scenario.document import Document
from h2supply.scenario.files import check_target, write_document
from h2supply.scenario.overrides import Override, apply_overrides
from h2supply.scenario.schema import FORMAT
from h2supply.scenario.shapes import Kind, Shape, component_shape, in_usual_order, scenario_shape, spelt, walk
from h2supply.scenario.tidy import as_number, is_number, tidy_value
from h2supply.scenario.validation import validate
from h2supply.scenario.workbook.layout import SERIES_FILE
from h2supply.scenario.yaml_file import read_value
from h2supply.technologies.catalogue import by_type

INTRODUCTION = (
    "A few questions set up a scenario, which you can edit afterwards.\n"
    "Enter takes the value in brackets, and ? explains. The values offered are placeholders, not advice.\n"
)
# By dotted key: the question, and the answer that is offered.
SITE = {
    "time.year": ("Year", str(date.today().year - 1)),
    "time.timezone": ("Time zone", "UTC"),
    "currency": ("Currency", "EUR"),
    "finance.discount_rate": ("Discount rate", "5 %"),
    "finance.lifetime": ("Project lifetime", "20 a"),
    "components.demand.rate": ("Hydrogen demand, or a file with it", "20 kg/h"),
}
MAKING = {
    "components.grid.price": ("Electricity price, or a file with prices", "90 EUR/MWh"),
    "components.grid.emissions": ("CO2 in the grid's electricity", "200 g/kWh"),
    "components.electrolyser.efficiency": ("Electrolyser efficiency", "62 %"),
    "components.electrolyser.capex": ("Electrolyser capex", "1500 EUR/kW"),
    "components.electrolyser.opex": ("Electrolyser opex per year", "2 %"),
}
STORING = {"components.tank.capex": ("Tank capex", "500 EUR/kg")}
BUYING = {
    "components.delivery.price": ("Price of delivered hydrogen", "8 EUR/kg"),
    "components.delivery.emissions": ("CO2 per kg delivered", "10 kg/kg"),
}


class Wizard:
    def __init__(self) -> None:
        self.dialogue = Dialogue()
        # It lies in the working folder until it is saved, so files are named as the shell sees them.
        self.document = Document({"format": FORMAT}, Path("scenario"))

    def set_up(self, target: Path | None) -> Path:
        """Ask, save, and give the file's name. Raises InputError."""
        if target:
            check_target(target)
        print(INTRODUCTION)
        target = target or self._ask_file()
        self._ask_all(SITE)
        making = self.dialogue.confirm("Make hydrogen on site?", True, "By electrolysis, on grid power.")
        if making:
            self._ask_all(MAKING)
            if self.dialogue.confirm("Allow a tank?", True, "The optimiser builds one only if it pays."):
                self._ask_all(STORING)
        if buying := self.dialogue.confirm(
            "Buy hydrogen?", True, "Delivered to the site, at a price per kg."
        ):
            self._ask_all(BUYING)
        self._ask_further_components()
        if making and buying:
            self._set("cases", self._routes())
        check_target(target)
        write_document(replace(self.document, data=in_usual_order(self.document.data)), target)
        return target

    def wants_a_run(self) -> bool:
        if faults := self._faults(self.document, ""):
            print("Mend this in the file before you run it:")
            self.dialogue.tell(InputError(*faults))
        if faults or self.dialogue.has_ended:
            return False
        wanted = self.dialogue.confirm("Run it now?", self.dialogue.is_terminal, "It solves each case.")
        return wanted and not self.dialogue.has_ended

    def _ask_file(self) -> Path:
        def accept(answer: str) -> Path:
            check_target(file := user_path(answer.strip("\"'")))
            return file

        names = (f"site-{n}.yaml" if n > 1 else "site.yaml" for n in count(1))
        free = next(name for name in names if not Path(name).exists())
        return self.dialogue.ask("Save as (.yaml or .xlsx)", free, "Both formats hold the same.", accept)

    def _ask_all(self, questions: dict[str, tuple[str, str]]) -> None:
        """The offered answers stand in until they are replaced, so that each answer meets a whole plant."""
        for key, (_, offered) in questions.items():
            if key.startswith("components."):
                self._set(f"{key.rpartition('.')[0]}.type", key.split(".")[1])
            self._set(key, as_number(self._in_currency(offered)))
        for key, (question, offered) in questions.items():
            self._ask_key(key, question, offered)

    def _routes(self) -> dict[str, Any]:
        names = self.document.data["components"]
        has_others = names.keys() - {"demand", "grid", "electrolyser", "tank", "delivery"}
        made = ("electrolyser", "tank") if has_others else ("grid", "electrolyser", "tank")
        buy = {f"components.{name}": None for name in made if name in names}
        return {"make": {"components.delivery": None}, "buy": buy, "best mix": {}}

    def _ask_further_components(self) -> None:
        types = tuple(by_type())
        while kind := self._choose("Add a component of type (Enter for none, ? for the types)", types):
            names = (f"{kind} {n}" if n > 1 else kind for n in count(1))
            name = next(name for name in names if name not in self.document.data["components"])
            shape, lead = component_shape(kind), f"components.{name}"
            print(f"  {shape.description}")
            self._set(f"{lead}.type", kind)
            keys = {".".join(path): inner for path, inner in walk(shape) if path != ("type",)}
            for key, inner in shape.keys.items():
                if key in keys and (inner.required or key in ("price", "capex")):
                    self._ask_key(f"{lead}.{key}", f"{name}.{key}", _example(inner))
            while True:
                self.dialogue.tell(InputError(*self._faults(self.document, lead)))
                if not (
                    key := self._choose(f"Another key of {name} (Enter for none, ? for all)", tuple(keys))
                ):
                    break
                self._ask_key(f"{lead}.{key}", f"{name}.{key}", _example(keys[key]), is_whole=False)

    def _choose(self, question: str, choices: tuple[str, ...]) -> str:
        def accept(answer: str) -> str:
            if answer.casefold() in ("", "n", "no", "none"):
                return ""
            if (choice := spelt(answer, choices)) not in choices:
                raise InputError(f'"{answer}" is not known. {suggestion(answer, choices)}')
            return choice

        return self.dialogue.ask(question, "", ", ".join(choices), accept)

    def _ask_key(self, key: str, question: str, offered: str, is_whole: bool = True) -> None:
        """`is_whole` is false for a key that may need others, which are still to come."""
        shape = scenario_shape(self.document.data).follow(key)[1]
        offered = self._in_currency(offered)

        def accept(answer: str) -> None:
            if not answer:
                return
            value = tidy_value(key, _value_of(answer, offered, shape), "")
            if isinstance(value, dict) and "file" in value:
                value = self._settled(key, value, shape)
            faults = self._faults(self._with(key, value), key)
            if faults := [fault for fault in faults if is_whole or f'"{value}"' in fault.message]:
                raise InputError(*faults)
            self._set(key, value)

        self.dialogue.ask(question, offered, _explanation(shape), accept)

    def _in_currency(self, offered: str) -> str:
        return offered.replace("EUR", units.currency_of(self.document.data.get("currency", "")) or "EUR")

    def _settled(self, key: str, series: dict[str, Any], shape: Shape) -> dict[str, Any]:
        """A series from a file, with the keys that its faults ask for, such as its column."""
        keys = shape.narrowed(series).keys
        while faults := self._faults(self._with(key, series), key):
            words = re.findall(r"[a-z_]+", " ".join(fault.message for fault in faults))
            if not (wanted := next((w for w in reversed(words) if w in keys and w not in series), None)):
                break
            self.dialogue.tell(InputError(*faults))
            question = f"  {wanted} (Enter to go back)"
            if not (answer := self.dialogue.ask(question, "", _explanation(keys[wanted]), str)):
                raise InputError("Give another file, or a value.")
            series = tidy_value(key, {**series, wanted: answer}, "")
        return series

    def _with(self, key: str, value: Any) -> Document:
        return apply_overrides(self.document, [Override(key, value)])[0]

    def _set(self, key: str, value: Any) -> None:
        self.document = self._with(key, value)

    @staticmethod
    def _faults(document: Document, key: str) -> list[Fault]:
        """The faults in one key, or with an empty key in the whole scenario."""
        path = tuple(key.split(".")) if key else ()
        try:
            validate(document)
        except InputError as error:
            return [fault for fault in error.faults if fault.path[: len(path)] == path]
        return []


def _value_of(answer: str, offered: str, shape: Shape) -> Any:
    """A bare number is in the unit of the answer that was offered."""
    if "file" in shape.keys and SERIES_FILE.fullmatch(file := answer.strip("\"'")):
        return {"file": file.replace("\\", "/")}
    if shape.kind is Kind.NOTHING or answer.startswith(("{", "[")):
        return read_value(answer)
    unit = units.parse_quantity(offered).unit if shape.measure and offered else ""
    if not unit or not is_number(number := as_number(answer)):
        return answer
    if unit == "%" and 0 < number < 1:
        raise InputError(f'Write "{number * 100:g} %" or "{number:g} %", whichever is meant.')
    return f"{number} {unit}"


def _example(shape: Shape) -> str:
    if isinstance(shape.default, str):
        return shape.default
    return shape.measure.example if shape.measure else ""


def _explanation(shape: Shape) -> str:
    parts = [f"{shape.description}."]
    if shape.choices:
        parts.append(f"Choose from: {', '.join(shape.choices)}.")
    if shape.measure:
        parts.append(f'Give {shape.measure.kind}, such as "{shape.measure.example}".')
    if shape.varies:
        parts.append("Or name a CSV or xlsx file with values in time, as it was downloaded.")
    return " ".join(parts)
