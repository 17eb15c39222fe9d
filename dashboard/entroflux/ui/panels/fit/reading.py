"""The panel's table as it is understood: its rows, the chosen column, and what the numbers are."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from entroflux.analysis.data.enzymes import is_fold_change, log_base
from entroflux.analysis.data.values import Data
from entroflux.formats.tables.data import Column, match_table
from entroflux.formats.tables.measurements import Measurements, read_measurements
from entroflux.maps.colouring import Colouring, Shading
from entroflux.maps.overlay import overlaid, shading_of
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.wording import clipped
from entroflux.ui.core.page import Page
from entroflux.ui.core.painting import usual_colouring
from entroflux.ui.panels.fit.options import FitOptions

LONGEST = 2_000_000
FLUXES, FOLDS, LOGS, AGAINST, OTHER = "fluxes", "folds", "logs", "against ", "other"
_REFERENCES = 40
_OF_ENZYMES = re.compile(r"(?i)expr|level|abund|protein|tpm|[fr]pkm|cop(y|ies)|count|kcat")
_FIGURE_OF_A_TEST = re.compile(r"(?i)^(adj\W*)?[pq]\W*(val|adj|$)|fdr|basemean|^stat$|lfcse")


@dataclass(frozen=True)
class Reading:
    text: str
    data: Data
    name: str
    """Of the chosen column."""
    chosen: str
    """What the user says that the numbers are, if anything."""

    @property
    def column(self) -> Column:
        return self.data.matched.columns[self.name]

    @property
    def meanings(self) -> dict[str, str]:
        """What the numbers could be."""
        if self.data.kind == "metabolite":
            return {}
        others = [name for name in self.data.columns if name != self.name][:_REFERENCES]
        return {
            **({FLUXES: "measured fluxes or Δu"} if self.data.kind == "reaction" else {}),
            FOLDS: "fold changes of enzymes",
            LOGS: "log fold changes of enzymes",
            **{AGAINST + name: f"enzyme levels, against {clipped(name, 20)}" for name in others},
            OTHER: "something else",
        }

    @property
    def likeliest(self) -> str:
        heading, meanings = self.column.heading, self.meanings
        if not meanings or _FIGURE_OF_A_TEST.search(heading):
            return OTHER
        if re.search(r"(?i)fc|fold", heading) and log_base(heading):
            return LOGS
        if is_fold_change(heading) and "flux" not in heading.lower():
            return LOGS if log_base(heading) else FOLDS
        if FLUXES in meanings and not _OF_ENZYMES.search(heading):
            return FLUXES
        return next((each for each in meanings if each.startswith(AGAINST)), OTHER)

    @property
    def holds(self) -> str:
        return self.chosen if self.chosen in self.meanings else self.likeliest

    @property
    def lone_condition(self) -> tuple[str, ...]:
        """A table's only column is read as fluxes whatever its heading, since the user says so."""
        with suppress(InputError):
            _measurements(self.text, ())
            return ()
        return (self.column.heading,) * (len(self.data.columns) == 1)

    @property
    def measurements(self) -> Measurements:
        return _measurements(self.text, self.lone_condition)

    @property
    def condition(self) -> str:
        """Empty unless the chosen column is a condition of a table of fluxes."""
        name = self.column.condition or self.column.heading
        return name if name in self.measurements.conditions else ""


def first_column(data: Data) -> str:
    """A table of differential expression leads with its means, and is about its fold changes."""
    folds = (name for name in data.columns if re.search(r"(?i)fold|fc(?!se)", name))
    return next(folds, data.columns[0])


def reading_of(page: Page, text: str) -> Reading:
    options = FitOptions(page)
    if isinstance(data := _data(text, page.network), InputError):
        raise data.with_traceback(None)
    name = options.column if options.column in data.columns else first_column(data)
    return Reading(text, data, name, options.holds)


@lru_cache(maxsize=8)
def _data(text: str, network: Network) -> Data | InputError:
    """Every slider step asks for it, so a refusal is kept too."""
    try:
        if len(text) > LONGEST:
            raise InputError(f"A table can have {LONGEST:,} characters.")
        return Data(network, match_table(text.encode(errors="replace"), network))
    except InputError as error:
        return error


@lru_cache(maxsize=8)
def _measurements(text: str, conditions: tuple[str, ...]) -> Measurements:
    return read_measurements(text.encode(errors="replace"), conditions)


@lru_cache(maxsize=8)
def _shading(data: Data, name: str, signed: bool | None) -> Shading:
    return shading_of(data, name, signed)


def data_colouring(page: Page) -> Colouring | None:
    options = FitOptions(page)
    with suppress(InputError):
        if options.colours and options.table and options.table.strip():
            read = reading_of(page, options.table)
            shading = _shading(read.data, read.name, read.holds == LOGS or None)
            return overlaid(usual_colouring(page), read.data, shading)
    return None
