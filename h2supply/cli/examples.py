"""The shipped examples, and copying one with the files that it names."""

from dataclasses import replace
from itertools import count
from pathlib import Path

from h2supply.errors import InputError, suggestion
from h2supply.profiles.text import read_bytes
from h2supply.scenario.files import check_target, read_document, with_files, write_document, write_whole
from h2supply.scenario.shapes import spelt

_PACKAGE = Path(__file__).resolve().parents[1]
_FOLDERS = (_PACKAGE / "examples" / "configs", _PACKAGE.parent / "configs")  # in a wheel; in a checkout


def examples() -> dict[str, Path]:
    folder = next((folder for folder in _FOLDERS if folder.is_dir()), _FOLDERS[0])
    return {file.stem: file for file in sorted(folder.glob("*.yaml"))}


def copy_example(name: str, target: Path | None) -> list[Path]:
    """The files written, the scenario last. Its inputs go into `inputs` beside it; nothing is replaced."""
    known = examples()
    stem = spelt(name.removesuffix(".yaml").removesuffix(".xlsx"), tuple(known))
    if stem not in known:
        raise InputError(f'There is no example "{name}". {suggestion(name, known)}')
    target = target or Path(stem + (".xlsx" if name.endswith(".xlsx") else ".yaml"))
    check_target(target)
    document, written = read_document(known[stem]), []

    def copied(input_name: str) -> str:
        source = known[stem].parent / input_name
        content = read_bytes(source)
        copy = _free_or_equal(target.parent / "inputs" / source.name, content)
        if not copy.exists():
            write_whole(copy, content)
            written.append(copy)
        return f"inputs/{copy.name}"

    write_document(replace(document, data=with_files(document.data, copied), file=target), target)
    return [*written, target]


def _free_or_equal(file: Path, content: bytes) -> Path:
    """The first name that is free or already holds this content, so that an edited input is kept."""
    names = (file.with_stem(f"{file.stem}-{n}") if n > 1 else file for n in count(1))
    return next(n for n in names if not n.exists() or (n.is_file() and n.read_bytes() == content))
