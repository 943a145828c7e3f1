"""The plot of a lift-off test: displacement across, load up."""

from collections.abc import Sequence

from calc_core.drawing import Drawing, Path, Point
from calc_core.maintenance.control_limits import ControlLimits
from calc_core.maintenance.curve_fit import CurveReading, Line
from calc_core.maintenance.stage import LIFTOFF_FORCE
from calc_core.text import Text

LOAD = Text("Load", "荷重")
DISPLACEMENT = Text("Displacement", "変位")
READINGS = Text("Readings", "測定値")
FIRST_LINE = Text("First line", "一次勾配")
SECOND_LINE = Text("Second line", "二次勾配")


def curve_drawing(
    readings: Sequence[Point],
    curve: CurveReading,
    limit_kn: float | None = None,
    limits: ControlLimits | None = None,
) -> Drawing:
    """`readings` are (load, displacement) pairs, as the points of a `Line` are."""
    points = [(move, load) for load, move in readings]
    paths = [Path(points=points, is_dotted=True, name=READINGS)]
    if joined := [(move, load) for load, move in curve.joined_readings]:
        name = Text("Joined across the new zero", "ゼロ戻しを補正した測定値")
        paths.append(Path(points=joined, style="second", is_dotted=True, name=name))
    force, move, top = curve.force_kn, curve.displacement_mm, curve.highest_load_kn
    if force is not None and move is not None and curve.first_line and curve.second_line:
        # Each line runs a little past the other, as an engineer would rule them.
        first = _ruled(curve.first_line, min(*(load for load, _ in readings), force), 1.08 * force)
        point = Text(f"{LIFTOFF_FORCE.en} {force:,.1f} kN", f"{LIFTOFF_FORCE.ja} {force:,.1f} kN")
        paths += [
            Path(points=first, name=FIRST_LINE),
            Path(points=_ruled(curve.second_line, force, top), style="second", name=SECOND_LINE),
            Path(points=[(move, force)], style="limit", is_dotted=True, name=point),
        ]
        if limits and limit_kn:
            fan = [(limits.lower_mm, limit_kn), (move, force), (limits.upper_mm, limit_kn)]
            paths.append(Path(points=fan, style="guide", name=Text("Control limits", "管理限界")))
    elif curve.first_line:
        paths.append(Path(points=[(x, y) for y, x in curve.first_line], name=FIRST_LINE))
    if limit_kn:
        across = [x for path in paths for x, _ in path.points]
        level = [(min(across), limit_kn), (max(across), limit_kn)]
        name = Text("Jack limit {kn:,.1f} kN", "限界緊張力 {kn:,.1f} kN").format(kn=limit_kn)
        paths.append(Path(points=level, style="limit", name=name))
    return Drawing(
        title=Text("Load and displacement", "荷重－変位曲線"),
        x_title=Text("Displacement (mm)", "変位 (mm)"),
        y_title=Text("Load (kN)", "荷重 (kN)"),
        paths=paths,
    )


def _ruled(line: Line, *loads: float) -> list[Point]:
    (load, move), (other_load, other_move) = line
    return [(move + (other_move - move) * (at - load) / (other_load - load), at) for at in loads]
