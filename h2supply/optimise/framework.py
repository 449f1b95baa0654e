"""oemof.solph and Pyomo, imported without half a second of SciPy that neither uses here.

Pyomo loads these subpackages as soon as it finds SciPy. While it is imported they seem to be there
already; afterwards SciPy loads them on first use, as it always does.
"""

import sys
from types import ModuleType

import scipy  # noqa: F401  # so that Pyomo finds it now, not at some later import

_UNUSED = [name for name in ("scipy.stats", "scipy.integrate", "scipy.spatial") if name not in sys.modules]
sys.modules.update({name: ModuleType(name) for name in _UNUSED})
try:
    import pyomo.common.dependencies  # noqa: F401
finally:
    for name in _UNUSED:
        del sys.modules[name]

from oemof import solph  # noqa: E402
from pyomo.core import Constraint, Var  # noqa: E402
from pyomo.repn import generate_standard_repn  # noqa: E402

__all__ = ["Constraint", "Var", "generate_standard_repn", "solph"]
