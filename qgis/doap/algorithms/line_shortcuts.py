from ..sql import call, fill
from .base import Algorithm, Run
from .network_shortcut import SHORTCUTS
from .parameters import add_link_cost


class LineShortcuts(Algorithm):
    """For each line by itself, finds the straight shortcut between two of its points that most shortens the longest
    trip along it. That trip's length is the diameter.

    A line that no shortcut helps gets none. The parts of a line must run end to start.
    """

    key, title, section = "lineshortcuts", "Best shortcut for each line", "Shortcuts"
    outputs = [SHORTCUTS._replace(columns={"id": str, **SHORTCUTS.columns})]

    def declare(self) -> None:
        self.add_layer("INPUT", "Lines", lines=True, optional=False)
        self.add_field("ID", "Name of each line", "INPUT")
        self.add_number("MAX_LENGTH", "Longest shortcut (metres)")
        add_link_cost(self)

    def ask(self, run: Run) -> None:
        lines = run.layer("INPUT", id="ID")
        assert lines
        report = call("doap_path_report", "line", run.numbers("MAX_LENGTH", "COST_PER_LENGTH", "FIXED_COST"))
        run.write(self.outputs[0], fill("(SELECT id::text, geom AS line FROM ({}) given) lines, {}", lines, report))
