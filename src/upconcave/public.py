"""The public interface, which `upconcave` offers under its own name."""

from upconcave.algorithms.bqm0 import BQM0
from upconcave.algorithms.bqn import BQN
from upconcave.algorithms.extra.adagrad import AdaGrad
from upconcave.algorithms.extra.baseline import BaselineFOTZO
from upconcave.algorithms.extra.down_closed import DownClosed
from upconcave.algorithms.extra.hedged import Hedged
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.improved_ader import IA
from upconcave.algorithms.linearization import Linearization, Trivial
from upconcave.algorithms.ombq import OMBQ, BaseLearner
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.prior.bandit_drsm import BanditDRSM
from upconcave.algorithms.prior.continuous_greedy import SCG, SCGPP
from upconcave.algorithms.prior.frank_wolfe import BanditFW, MetaFW
from upconcave.algorithms.prior.oga import OGA
from upconcave.algorithms.recipe import Move, Recipe, Setting, Wrapper
from upconcave.algorithms.sftt import SFTT
from upconcave.algorithms.so_oga import SO_OGA
from upconcave.algorithms.zeroth_order import FOTZO, FOTZO2P, STB
from upconcave.errors import Foul, InputError, InputWarning
from upconcave.files.graphs import read_graph, read_ratings
from upconcave.kernel import anywhere, compiled, where
from upconcave.library.counterexamples import Counterexample, find_counterexample
from upconcave.library.offline.maximize import maximize
from upconcave.library.online.maximize_online import maximize_online
from upconcave.library.online.maximizer import OnlineMaximizer, Request
from upconcave.library.results import OnlineRun, Solution
from upconcave.library.rounding import round_to_set
from upconcave.library.set_functions import Coverage, Cut, FacilityLocation
from upconcave.notebook.best_ratio import best_ratio
from upconcave.notebook.lemma_result import BestRatio
from upconcave.notebook.measure import measure
from upconcave.notebook.measurement import Measurement
from upconcave.problems.objective import FunctionClass
from upconcave.problems.probes import Probe
from upconcave.problems.sets.box import Box
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.knapsack import Knapsack
from upconcave.problems.sets.oracle_set import OracleSet
from upconcave.problems.sets.polytope import Polytope
from upconcave.problems.traps import Trap

__all__ = [
    "BQM0",
    "BQN",
    "FOTZO",
    "FOTZO2P",
    "IA",
    "OGA",
    "OMBQ",
    "OTB",
    "SCG",
    "SCGPP",
    "SFTT",
    "SO_OGA",
    "STB",
    "AdaGrad",
    "BanditDRSM",
    "BanditFW",
    "BaseLearner",
    "BaselineFOTZO",
    "BestRatio",
    "Box",
    "Budget",
    "Counterexample",
    "Coverage",
    "Cut",
    "DownClosed",
    "FacilityLocation",
    "Feedback",
    "Foul",
    "FunctionClass",
    "Guarantee",
    "Hedged",
    "InputError",
    "InputWarning",
    "Knapsack",
    "Linearization",
    "Measurement",
    "MetaFW",
    "Move",
    "OnlineMaximizer",
    "OnlineRun",
    "OracleSet",
    "Polytope",
    "Probe",
    "Recipe",
    "Request",
    "Setting",
    "Solution",
    "Trap",
    "Trivial",
    "Wrapper",
    "anywhere",
    "best_ratio",
    "compiled",
    "find_counterexample",
    "maximize",
    "maximize_online",
    "measure",
    "read_graph",
    "read_ratings",
    "round_to_set",
    "where",
]
