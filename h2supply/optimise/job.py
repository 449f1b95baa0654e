"""One plant, one search: the choice between the fast and the plain path."""

from dataclasses import dataclass, field, replace

from h2supply.optimise.formulation import formulate
from h2supply.optimise.master import StallError
from h2supply.optimise.model import Boundary, Model
from h2supply.optimise.program import Solution
from h2supply.optimise.reading import read_operation
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.search import SHORT, search
from h2supply.optimise.solvers import Deadline
from h2supply.plant import Operation, Plant
from h2supply.progress import announce
from h2supply.scenario.options import Solver


@dataclass
class Job:
    """The solver's options and the time left, for the several searches that one run may need."""

    options: Solver
    deadline: Deadline
    notes: list[str] = field(default_factory=list)

    @classmethod
    def start(cls, options: Solver) -> "Job":
        return cls(options, Deadline.after(options.time_limit))

    def solve(self, plant: Plant, offset: float = 0.0, boundary: Boundary | None = None) -> Operation:
        """The least annual cost. `offset` is added to it, so that the gap refers to a fitting figure."""
        announce("building the model")
        model = formulate(plant, every_step=self.options.method == "plain", boundary=boundary)
        model.program = replace(model.program, offset=offset)
        try:
            solution = search(self._relaxation(model), self.options)
        except StallError as error:
            self.fall_back(str(error))
            return self.solve(plant, offset, boundary)
        return self._operation(model, solution)

    def fall_back(self, because: str) -> None:
        self.notes.append(f"The whole model was solved in one piece, because on the fast path {because}.")
        self.options = self.options.model_copy(update={"method": "plain"})

    def _relaxation(self, model: Model) -> Relaxation:
        name, method = self.options.name.casefold(), self.options.method
        if method == "plain" or (method == "auto" and model.plant.timeline.steps <= SHORT):
            return Relaxation.whole(model, name, self.deadline, in_process=method != "plain")
        relaxation = Relaxation.decomposed(model, name, self.deadline)
        if relaxation.fast is None:
            self.notes.append(
                f"The whole model was solved in one piece: the fast path has no access to {name}."
            )
        return relaxation

    @staticmethod
    def _operation(model: Model, solution: Solution) -> Operation:
        if solution.status.has_figures:
            return read_operation(model, solution)
        return Operation(status=solution.status, message=solution.message)
