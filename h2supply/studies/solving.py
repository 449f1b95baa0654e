"""Solving one variant, wherever that happens."""

import os
import traceback
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from h2supply import pipeline
from h2supply.errors import DEBUG_VARIABLE, InputError
from h2supply.plant import Operation, Status
from h2supply.progress import listening
from h2supply.results.evaluate import evaluate
from h2supply.results.result import Result
from h2supply.scenario.scenario import Variant

Listener = Callable[[str], None]


class Lane(Protocol):
    """A place that solves one variant at a time, and so can reuse the last one's model."""

    def solve(self, variant: Variant, with_detail: bool, listener: Listener) -> Result: ...


class ThisProcess:
    def solve(self, variant: Variant, with_detail: bool, listener: Listener) -> Result:
        """Whatever goes wrong fails this run alone."""
        try:
            with listening(listener):
                result = pipeline.run_variant(variant)
        except InputError as error:
            return failure(variant, str(error))
        except Exception as error:
            if os.environ.get(DEBUG_VARIABLE):
                traceback.print_exc()
            what = f"{type(error).__name__}: {error}".rstrip(".: ")
            return failure(variant, f"The run stopped with {what}. Run it with --debug to see where.")
        return result if with_detail else replace(result, detail=None)


def failure(variant: Variant, message: str) -> Result:
    return evaluate(variant, Operation(status=Status.FAILED, message=message))
