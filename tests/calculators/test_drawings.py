from django.template import Context, Template
from django.utils import translation

from anchors_mgmt.reports.figures import figure_of
from calc_core.drawing import Circle, Drawing, Label, Path
from calc_core.text import Text

TITLE = Text("Loop", "ループ")


def drawn(drawing):
    return Template("{% load drawings %}{% drawing d %}").render(Context({"d": drawing}))


def test_a_section_has_one_scale_both_ways_and_y_upward():
    figure = figure_of(
        Drawing(
            title=TITLE,
            paths=[Path(points=[(0, 0), (30, 0), (30, 10)])],
            circles=[Circle(centre=(15, 5), radius=5)],
        )
    )
    (left, floor), (right, _), (_, top) = figure.shapes[0].points
    assert abs((right - left) / (floor - top) - 3) < 0.01
    assert abs(figure.rings[0].radius * 2 - (floor - top)) < 0.3
    assert figure.frame is None


def test_named_lines_of_one_style_differ_without_colour():
    paths = [Path(points=[(0, n), (1, n)], name=Text(str(n), str(n))) for n in range(3)]
    figure = figure_of(Drawing(title=TITLE, x_title=TITLE, y_title=TITLE, paths=paths))
    assert len({shape.pen.dashes for shape in figure.legend}) == 3


def test_labels_at_one_point_do_not_cover_each_other():
    labels = [Label(at=(1, 1), text=Text(word, word)) for word in ("one", "two")]
    first, second = figure_of(Drawing(title=TITLE, labels=labels)).runs
    assert second.y - first.y >= first.size


def test_empty_and_flat_drawings_are_drawn():
    flat = [Path(points=[(1e17, 5), (1e17, 5)])]
    for paths in ([], flat):
        for axis in (None, TITLE):
            assert "<svg" in drawn(Drawing(title=TITLE, x_title=axis, paths=paths))


def test_a_stored_drawing_speaks_the_language_and_its_text_stays_text():
    label = Label(at=(0, 0), text=Text("P_i", "<b>荷重"))
    stored = Drawing(title=TITLE, labels=[label]).model_dump(mode="json")
    with translation.override("ja"):
        page = drawn(stored)
    assert "ループ" in page
    assert "&lt;b&gt;荷重" in page


def test_a_graphs_label_steps_aside_from_a_line():
    rising = Path(points=[(0, 0), (10, 10)])
    label = Label(at=(5, 5), text=Text("Lift-off", "リフトオフ"))
    figure = figure_of(Drawing(title=TITLE, x_title=TITLE, paths=[rising], labels=[label]))
    assert figure.runs[0].y > figure.frame.y.place(5)
    assert figure.runs[0].x > figure.frame.x.place(5)
