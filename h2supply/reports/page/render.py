"""Fills the templates, and puts the styles and scripts into the page."""

import base64
import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from h2supply.reports.page import formats, tables
from h2supply.reports.page.content import content
from h2supply.results.results import Results

ASSETS = Path(__file__).parent / "assets"
SCRIPTS_GO_HERE = "<!-- scripts -->"


def write_page(results: Results, path: Path) -> None:
    scripts = _scripts()
    page = _template().render(content(results), policy=_policy(scripts))
    # A file's name can hold what UTF-8 cannot.
    head, _, tail = page.encode(errors="replace").rpartition(SCRIPTS_GO_HERE.encode())
    with path.open("wb") as file:
        file.write(head)
        for script in scripts:
            file.writelines([b"<script>", script, b"</script>\n"])
        file.write(tail)


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "formats": formats,
        "tables": tables,
        "styles": _read(ASSETS / "page.css").decode(),
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template("page.html")


def _scripts() -> tuple[bytes, ...]:
    plotly = find_spec("plotly")  # importing it would take longer than writing the page
    if plotly is None or plotly.origin is None:
        raise ModuleNotFoundError("report.html needs plotly; install it with: pip install plotly")
    return _read(Path(plotly.origin).parent / "package_data" / "plotly.min.js"), _read(ASSETS / "page.js")


@cache
def _read(path: Path) -> bytes:
    """With the line ends that a browser makes of them, as it takes the hash afterwards."""
    return path.read_bytes().replace(b"\r\n", b"\n")


@cache
def _policy(scripts: tuple[bytes, ...]) -> str:
    """No network, and no script but these."""
    hashes = (base64.b64encode(hashlib.sha256(script).digest()).decode() for script in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in hashes)
    return (
        f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; img-src data: blob:; "
        "base-uri 'none'; form-action 'none'"
    )
