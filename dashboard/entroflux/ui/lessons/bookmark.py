"""Where the student is in a lesson. The page's state holds it, so a link restores it."""

from dataclasses import dataclass, replace
from functools import lru_cache

from entroflux.lessons.lesson import Lesson, Step, on_line
from entroflux.lessons.library import builtin_lessons
from entroflux.lessons.reader import parse_lesson
from entroflux.lessons.scene import Scene
from entroflux.maps.colouring import colour_by
from entroflux.maps.picture import WIDTH
from entroflux.maps.scales import fit_ends
from entroflux.maps.units import Units
from entroflux.model.errors import InputError, unknown
from entroflux.references import resolve
from entroflux.ui.core.edits import Edit, at, open_model, put
from entroflux.ui.core.options import Options, option
from entroflux.ui.core.page import Page


class LessonOptions(Options, panel="lesson"):
    name = option("")
    """Of a built-in lesson."""
    text = option("")
    """A teacher's own."""
    step = option(1.0, undoable=True)
    choice = option(0.0)
    """The prediction. Like the step, it counts from 1."""
    moved = option(False)
    """Whether the step's move has been made."""
    more = option(False)
    """Show all controls."""


@dataclass(frozen=True)
class Bookmark:
    name: str = ""
    text: str = ""
    number: int = 1

    @property
    def lesson(self) -> Lesson:
        if self.text:
            return parse_lesson(self.text)
        if self.name not in builtin_lessons():
            raise unknown("lesson", self.name, builtin_lessons())
        return builtin_lessons()[self.name]

    @property
    def scene(self) -> Scene:
        steps = self.lesson.steps
        if not 1 <= self.number <= len(steps):
            raise InputError(f"This lesson has {len(steps)} steps, and no step {self.number}.")
        return _scene(steps[self.number - 1])

    def edits(self) -> list[Edit]:
        """Set the step's scene afresh, with what its first lit slider acts on picked out."""
        scene = self.scene
        source = {"text": self.text} if self.text else {"name": self.name}
        view = dict(scene.start["view"])
        view["options"] = {**view.get("options", {}), "lesson": {**source, "step": self.number}}
        view = {"panel": "", "scales": _scales(scene), **view}
        if len(lit := scene.step.lit) == 1 and lit[0].key:
            view["selected"] = {lit[0].subject: lit[0].key}
        return [
            open_model(scene.step.model),
            put(at("scenario"), scene.start["scenario"]),
            *(put(at("view", name), value) for name, value in view.items()),
        ]


def bookmark_of(page: Page) -> Bookmark | None:
    place = LessonOptions(page)
    return Bookmark(place.name, place.text, int(place.step)) if place.name or place.text else None


def _scales(scene: Scene) -> dict[str, tuple[float, float]]:
    """Colour scales that hold the whole move, so that the picture changes all the way."""
    scales: dict[str, tuple[float, float]] = {}
    for reading in scene.moments.values():
        units = Units.of(reading.state.setting, reading.view.kilojoules)
        colouring = colour_by("flux", reading.state, units)
        flux = replace(colouring.edges, values=reading.shown.flux)
        for each in (flux, replace(flux, key=WIDTH), colouring.nodes):
            if fit := fit_ends(each.palette, each.values):
                low, high = scales.get(each.key, fit)
                scales[each.key] = min(low, fit[0]), max(high, fit[1])
    return scales


@lru_cache(maxsize=128)
def _scene(step: Step) -> Scene:
    with on_line(step.model_line):
        return Scene(step, resolve(step.model))
