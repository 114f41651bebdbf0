"""A reasoner for rules with exceptions whose every answer comes with a proof that a stranger can check.

>>> rules = Source("birds.lp", "bird(tweety). flies(X) :- bird(X), not penguin(X). penguin(pingu).")
>>> result = prove(rules, queries=["flies(tweety)"])
>>> check(result.certificate, programs=rules, expect={"flies(tweety)": True}).verdicts
{'flies(tweety)': 'true'}
"""

from ._arguments import Limits, Options, Source, TableFile
from ._calls import Reasoner, check, commit, explain, prove
from ._errors import Error, InputError, InputWarning, LimitReached, NotJudged, Rejected, TableError
from ._explanation import Explanation
from ._native import __version__
from ._reports import Model, Report, Result, Verdict

__all__ = [
    "Error",
    "Explanation",
    "InputError",
    "InputWarning",
    "LimitReached",
    "Limits",
    "Model",
    "NotJudged",
    "Options",
    "Reasoner",
    "Rejected",
    "Report",
    "Result",
    "Source",
    "TableError",
    "TableFile",
    "Verdict",
    "__version__",
    "check",
    "commit",
    "explain",
    "prove",
]

# A pickle then names no private module, and so outlasts a change to those.
for _name in __all__:
    if _name != "__version__":
        globals()[_name].__module__ = __name__
