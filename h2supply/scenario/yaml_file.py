"""Scenarios in YAML."""

from pathlib import Path
from typing import Any

import yaml

from h2supply.errors import KeyPath
from h2supply.scenario.document import Document


def read_yaml(file: Path) -> Document:
    loader = yaml.SafeLoader(file.read_text(encoding="utf-8"))
    places: dict[KeyPath, str] = {}

    def plain(node: yaml.Node, path: KeyPath) -> Any:
        if isinstance(node, yaml.MappingNode):
            loader.flatten_mapping(node)
            for name, _ in node.value:
                places[(*path, name.value)] = f"{file.name}, line {name.start_mark.line + 1}"
            return {name.value: plain(value, (*path, name.value)) for name, value in node.value}
        if isinstance(node, yaml.SequenceNode):
            return [plain(item, (*path, str(place))) for place, item in enumerate(node.value)]
        return node.value if node.tag.endswith("timestamp") else loader.construct_object(node)

    return Document(plain(loader.get_single_node(), ()), file, places)


def read_value(text: str) -> Any:
    """One value written in YAML, as `--set` takes it."""
    return yaml.safe_load(text)
