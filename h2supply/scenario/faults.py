"""From pydantic's errors to messages that name the key and the cure."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from h2supply.errors import Fault, KeyPath, suggestion
from h2supply.keys.section import KeyFault
from h2supply.technologies.site import label

_NEEDS = {
    "bool": "true or false",
    "dict": "keys with values",
    "model": "keys with values",
    "float": "a plain number",
    "finite": "a finite number",
    "int": "a whole number",
    "list": "a list, such as [a, b]",
    "string": "text",
}
LONGEST_SHOWN = 60
MOST_ITEMS_SHOWN = 5


def faults_of(error: ValidationError, above: KeyPath) -> Iterator[Fault]:
    """Of a long list, such as a year of values, only the first bad items are told."""
    bad_items: Counter[KeyPath] = Counter()
    for detail in error.errors(include_url=False):
        path = (*above, *(str(name) for name in detail["loc"] if name != "[key]"))
        if detail["loc"] and isinstance(detail["loc"][-1], int):
            bad_items[path[:-1]] += 1
            if bad_items[path[:-1]] > MOST_ITEMS_SHOWN:
                continue
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, KeyFault):
            path, text = (*path, cause.name), str(cause)
        elif detail["type"] == "missing":
            text = "is missing"
        else:
            text = f"{_shown(detail['input'])}; {cause or _need(detail)}"
        yield Fault(f"{label(path) or 'The scenario'} {text}" + "." * (text[-1] not in ".?"), path)
    for path, count in bad_items.items():
        if count > MOST_ITEMS_SHOWN:
            yield Fault(f"{label(path)} has {count:,} items that cannot be used, in all.", path)


def _shown(value: Any) -> str:
    if isinstance(value, dict | list) or value is None:
        return "cannot be used" if value else "is empty"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f'is "{text[:LONGEST_SHOWN]}{"..." * (len(text) > LONGEST_SHOWN)}"'


def _need(detail: Mapping[str, Any]) -> str:
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"that is not a choice. {suggestion(str(detail['input']), choices)}"
    bounds = {"ge": "at least {}", "gt": "above {}", "le": "at most {}", "lt": "below {}"}
    for name, text in bounds.items():
        if name in context:
            return f"it must be {text.format(context[name])}"
    if "max_length" in context:
        return f"it may have at most {context['max_length']} entries"
    if "min_length" in context:
        return (
            "it needs a value" if context["min_length"] == 1 else f"it needs {context['min_length']} entries"
        )
    need = _NEEDS.get(kind.partition("_")[0])
    return f"it needs {need}" if need else str(detail["msg"])
