"""The two things that can be added to the page: a Part, always there, and a Panel, on demand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, Self, get_args

from dash import Dash

from entroflux.discovery import discover
from entroflux.maps.colouring import Colouring
from entroflux.ui.core.feed import Feed
from entroflux.ui.core.page import Page
from entroflux.ui.core.state import Place

Slot = Literal["header", "sidebar", "stage", "drawer"]
Group = Literal["Lessons", "Explore", "Model", "Physics", "Research", "Share"]
GROUPS: tuple[Group, ...] = get_args(Group)
Readouts = Callable[[Page], Mapping[str, str]]
"""The texts of a feature's `readout` widgets. Asked on every step, they keep pace with the map."""


@dataclass(frozen=True)
class Part:
    slot: Slot
    order: int
    layout: Callable[[], Any]
    callbacks: Callable[[Dash], None] = lambda app: None
    readouts: Readouts | None = None

    @classmethod
    def following(
        cls,
        slot: Slot,
        order: int,
        feed: Feed,
        render: Callable[[Page], Any],
        readouts: Readouts | None = None,
    ) -> Self:
        """A part that is rebuilt whenever `render` gives something else."""
        return cls(slot, order, feed.around, lambda app: feed.renders(app, render), readouts)


@dataclass(frozen=True)
class Panel:
    id: str
    title: str
    group: Group
    order: int
    layout: Callable[[Page], Any]
    callbacks: Callable[[Dash], None] = lambda app: None
    rebuild_on: Sequence[Place] = ("model", "scenario.law")
    """What makes `layout` run again at once; any other change does so when the user pauses.

    Whatever follows a slider belongs in a Feed inside it.
    """
    colouring: Callable[[Page], Colouring | None] | None = None
    """Asked on every slider step while the panel is open, and may take over the map's colours."""
    readouts: Readouts | None = None
    lasts: Callable[[Page], bool] = lambda page: False
    """Whether its colouring and readouts go on while it is closed."""
    wide: Callable[[Page], bool] = lambda page: False
    aliases: Sequence[str] = ()
    """Other names by which a link or a lesson may open it."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.id, *self.aliases

    def is_open(self, page: Page) -> bool:
        return panels_by_name().get(page.view.panel) is self


@cache
def all_parts() -> list[Part]:
    return sorted(discover("entroflux.ui.shell", Part), key=lambda part: part.order)


@cache
def all_panels() -> dict[str, Panel]:
    panels = discover("entroflux.ui.panels", Panel)
    return {
        each.id: each for each in sorted(panels, key=lambda p: (GROUPS.index(p.group), p.order))
    }


@cache
def panels_by_name() -> dict[str, Panel]:
    return {name: panel for panel in all_panels().values() for name in panel.names}


def active_panels(page: Page) -> list[Panel]:
    """The open panel, and then any whose effect lasts."""
    opened = panels_by_name().get(page.view.panel)
    lasting = [each for each in all_panels().values() if each is not opened and each.lasts(page)]
    return [opened, *lasting] if opened else lasting
