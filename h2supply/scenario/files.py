"""Reading and writing a scenario in the format that its file name says."""

from pathlib import Path

from h2supply.scenario.document import Document
from h2supply.scenario.yaml_file import read_yaml


def read_document(file: Path) -> Document:
    return read_yaml(file)
