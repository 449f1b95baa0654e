"""The names and marks that the workbook's reader and writer agree on."""

import re

TITLE = "h2supply: {}"  # in a sheet's first cell, so that it is still found when renamed

SETTINGS = "Settings"
COMPONENTS = "Components"
CASES = "Cases"
SWEEP = "Sweep"
SERIES = "Series"
CATALOGUE = "All keys"
HELP = "Help"

COMPONENT = "Component"
KEY = "Key"
VALUE = "Value"
UNIT = "Unit"
DEFAULT = "Default"
DESCRIPTION = "Description"
REMARKS = "Remarks"
BASE = "Without a case"
STEP = "Step"

# The headers that stand for each column, without capitals and gaps. On Cases, any other names a case.
HEADERS = {
    COMPONENT: ("component", "components"),
    KEY: ("key",),
    VALUE: ("value",),
    UNIT: ("unit", "units"),
    DESCRIPTION: ("description",),
    REMARKS: ("remarks", "remark", "notes", "note", "comments", "comment"),
    BASE: ("withoutacase",),
}
RANGE_ENDS = ("from", "to", "step")  # the keys of a swept range that are in the swept key's unit

NONE = "(none)"
AS_BELOW = "(as below)"
CASE_REMARKS = "(remarks)"
IN_SET = ": "  # on Sweep, between the name of a row of named sets and a key that they set
SERIES_MARK = "(series {})"
SERIES_PATTERN = re.compile(r"\( *series:? +(.+)\)", re.IGNORECASE | re.DOTALL)
SERIES_FILE = re.compile(r".+\.(csv|tsv|txt|json|xlsx|xlsm)", re.IGNORECASE)
