from .base import Algorithm, Run
from .parameters import LINKS, add_prices, add_trips, plan_call, prices


class Proposals(Algorithm):
    """Scores lines that you have drawn, each by itself, and ranks them by what they gain for what they cost.

    A proposal is as long as it is drawn, and joins the nearest street at each end. The field candidate has its name.
    """

    key, title, section = "proposals", "Score drawn proposals", "Planning"
    outputs = [LINKS._replace(title="Scored proposals")]

    def declare(self) -> None:
        add_trips(self, "reach", 800)
        self.add_layer("PROPOSALS", "Proposals", lines=True, optional=False)
        self.add_field("PROPOSAL_ID", "Name of each proposal", "PROPOSALS")
        self.add_field("PROPOSAL_COST", "Price of each proposal (if none, by the prices below)", "PROPOSALS")
        add_prices(self)

    def ask(self, run: Run) -> None:
        drawn = run.layer("PROPOSALS", id="PROPOSAL_ID", build_cost="PROPOSAL_COST")
        run.write(self.outputs[0], plan_call(run, "doap_invest_rank", {"candidates": drawn, **prices(run)}))
