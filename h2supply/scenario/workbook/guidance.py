"""What the workbook tells the person who edits it."""

from h2supply.scenario.shapes import Shape
from h2supply.scenario.workbook import layout
from h2supply.scenario.workbook.layout import AS_BELOW, NONE
from h2supply.scenario.yaml_writer import inline

HINTS = {
    layout.SETTINGS: "Type into the yellow cells. An empty value takes its default. The sheet Help has more.",
    layout.COMPONENTS: "The plant: a block of rows for each component. An empty value takes its default.",
    layout.CASES: f"A column for each case, under its name. An empty cell changes nothing; {NONE} removes.",
    layout.SWEEP: "A row for each key to vary. Every combination of the values runs, for every case.",
    layout.SERIES: "A column for each series, with its name on top. Refer to it by the value (series NAME).",
    layout.CATALOGUE: "Every type with all its keys. This sheet is not read: copy a block to Components.",
    layout.HELP: "How to edit and run this scenario.",
}
MORE_KEYS = "More keys ({}): click the + at the left edge"
NEW_COMPONENT = "To add a component: name it, choose its type, and give its keys in the rows below"
SERIES_KEYS = "Rows that make KEY vary in time, such as price.file and price.column"

HELP = (
    ("Run it", "Save the workbook, then enter in a terminal:  h2supply run FILE.xlsx"),
    ("Check it without solving", "h2supply check FILE.xlsx  lists every fault with its sheet and cell."),
    (
        "Change a value",
        "Type the number under Value and its unit under Unit. Any unit of the right kind works, not only "
        "those in the drop-down. A unit typed into the value itself, as in 5 MW, wins. Formulas are fine.",
    ),
    ("Give a share", "Type 5 beside the unit %, or type 5% into the cell. Both mean five per cent."),
    (
        "Let the optimiser choose a size",
        "Leave size empty. To bound the choice, fill in size.min or size.max among the further keys.",
    ),
    (
        "Take prices from a file",
        "Type the file's name as the value of price, relative to this workbook. Empty the Unit if the file "
        "states its own. If the file has several columns, name one in a row with the key price.column.",
    ),
    (
        "Paste a series",
        "Put it into a column of the sheet Series, under a name such as spot. Then type (series spot) as "
        "the value, with its unit beside it. A row price.repeat with yes repeats it over the horizon.",
    ),
    (
        "Add a component",
        "Copy its block from the sheet All keys to the end of Components, and give it a name of its own in "
        "each row. A row without a name belongs to the component above it.",
    ),
    (
        "Compare cases",
        "On Cases, type a name on top of a free column, choose a key in a free row, and type the value that "
        "the case gives it. Once there are cases only they run, so name an empty column for the plant "
        "as it is.",
    ),
    ("Leave something out of a case", f"Type {NONE}, for example in the row components.tank."),
    (
        "Replace a whole group of keys",
        f"Type {AS_BELOW} in the row of the group, such as components.tank.size. The case then drops the old "
        "value and takes only the rows that start with that key, such as components.tank.size.max.",
    ),
    (
        "Try a range of values",
        "On Sweep, choose a key, and give its values side by side, or From, To and either Step or Points. "
        "For keys that change together, name them in a row such as site, and set each in a row below it "
        "with a key such as  site: components.pv.profile.file.",
    ),
    (
        "Run another kind of study",
        "Open the further keys under study on Settings. Several keys go into one cell, with commas between. "
        "A distribution takes rows such as study.monte_carlo.inputs.components.tank.capex.from.",
    ),
    (
        "Give a list or a curve",
        "A short list goes into one cell: [mon, wed, fri]. A curve takes a row for each point: "
        "efficiency.20 %, efficiency.100 %. Shutdowns are numbered: shutdowns.0.from, shutdowns.1.from.",
    ),
    (
        "Make it your own",
        "Rows and columns may be inserted and moved, and sheets added; keep the headers. What you write "
        "under Remarks stays with the key when the scenario is converted to YAML.",
    ),
)


def default_text(shape: Shape, key: str) -> str:
    """A key within a group is needed only once the group is used, so it is not called required."""
    if shape.default is None:
        return "required" if shape.required and "." not in key else ""
    if isinstance(shape.default, bool):
        return "yes" if shape.default else "no"
    return shape.default if isinstance(shape.default, str) else inline(shape.default)
