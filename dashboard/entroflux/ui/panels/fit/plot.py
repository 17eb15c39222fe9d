"""Predicted against measured, before a fit and after."""

from typing import Any

from entroflux.ui.core.page import Page
from entroflux.ui.widgets.charts import BLUE, GREY, ORANGE, Figure, figure_of, plain


def in_units(page: Page, value: dict[str, Any], name: str) -> float:
    number = float("nan") if value[name] is None else float(value[name])
    return number * (page.units.factor if value["quantity"] == "delta_u" else 1.0)


def predicted_against_measured(page: Page, result: dict[str, Any]) -> Figure:
    values, units = result["residuals"], page.units

    def points(among: list[dict[str, Any]], y: str, name: str, **marker: Any) -> dict[str, Any]:
        return {
            "x": [in_units(page, each, "measured") for each in among],
            "y": [in_units(page, each, y) for each in among],
            "text": [plain(page.network.reaction(each["reaction"]).label) for each in among],
            "hovertemplate": f"%{{text}}<br>measured %{{x:.4g}}, {y} %{{y:.4g}}<extra></extra>",
            "mode": "markers",
            "name": name,
            "marker": {"size": 8, **marker},
        }

    measured = [in_units(page, each, "measured") for each in values] or [0.0]
    ends = [min(*measured, 0), max(*measured, 0)]
    line = {"color": GREY, "width": 1, "dash": "dot"}
    traces = [
        {
            "x": ends,
            "y": ends,
            "mode": "lines",
            "line": line,
            "showlegend": False,
            "hoverinfo": "skip",
        },
        points(values, "before", "before", color=GREY, symbol="circle-open", size=6),
    ]
    for quantity, name, colour, shape in (
        ("flux", f"v ({plain(units.flux)})", BLUE, "circle"),
        ("delta_u", f"Δu ({units.energy})", ORANGE, "diamond"),
    ):
        if alike := [each for each in values if each["quantity"] == quantity]:
            sd = [in_units(page, each, "sd") for each in alike]
            bars = {"array": sd, "color": colour, "thickness": 1, "width": 0}
            fitted = points(alike, "predicted", name, color=colour, symbol=shape)
            traces.append(fitted | {"error_x": bars})
    return figure_of(page, traces, "Measured", "Predicted", hovermode="closest")
