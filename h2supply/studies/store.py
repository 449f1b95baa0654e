"""Finished runs on disk, so that the same command does only what is missing."""

import json
import re
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
import pandas as pd

from h2supply.reports.files import draft_of
from h2supply.reports.json_file import plain
from h2supply.results.result import Column, Detail, Result
from h2supply.studies.fingerprint import code_version
from h2supply.timeline import Timeline

FOLDER = ".runs"
_ENTRY = re.compile(r"([0-9a-f]{8})-[0-9a-f]{32}\.npz")
_TORN = (OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, BadZipFile, zlib.error)


class Store:
    """One file per fingerprint: the result as JSON, and its values by step as an array."""

    def __init__(self, results_folder: Path) -> None:
        self._folder = results_folder / FOLDER
        self._version = code_version()
        self._folder.mkdir(parents=True, exist_ok=True)
        for file in self._folder.iterdir():
            if (entry := _ENTRY.fullmatch(file.name)) and entry[1] != self._version:
                with suppress(OSError):
                    file.unlink()

    def save(self, key: str, result: Result) -> None:
        record, values = {"run": result.as_json()}, np.empty(0)
        if detail := result.detail:
            line = detail.timeline
            record["detail"] = {
                "timeline": [line.start.isoformat(), line.steps, line.step, line.timezone],
                "columns": [vars(column) | {"values": None} for column in detail.columns],
            }
            values = np.array([column.values for column in detail.columns])
        text = np.frombuffer(json.dumps(plain(record)).encode(), dtype=np.uint8)
        with draft_of(self._path(key)) as draft:
            np.savez_compressed(draft, record=text, values=values)
            with suppress(PermissionError):  # Windows, while another thread reads the same run
                draft.replace(self._path(key))

    def load(self, key: str, with_detail: bool = False) -> Result | None:
        """None if the run is not there, is damaged, or lacks the detail that is asked for."""
        try:
            with self._path(key).open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                record = json.loads(arrays["record"].tobytes())
                result = Result.from_json(record["run"])
                if with_detail and result.status.has_figures:
                    return replace(result, detail=_detail(record["detail"], arrays["values"]))
                return result
        except _TORN:
            return None

    def _path(self, key: str) -> Path:
        return self._folder / f"{self._version}-{key}.npz"


def _detail(record: dict[str, Any], values: np.ndarray) -> Detail:
    start, *steps = record["timeline"]
    columns = (Column(**c | {"values": row}) for c, row in zip(record["columns"], values, strict=True))
    return Detail(Timeline(pd.Timestamp(start).tz_convert("UTC"), *steps), tuple(columns))
