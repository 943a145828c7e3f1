import io
from pathlib import Path

import openpyxl

from anchors_mgmt.tables import Column, read_table

SAMPLES = Path(__file__).parent.parent / "samples"

SITE = Column("site", "箇所名", "Site", "name", synonyms=("現場名",), required=True)
NUMBER = Column(
    "number",
    "アンカー番号",
    "Anchor number",
    "identifier",
    synonyms=("アンカーNo", "番号", "No"),
    required=True,
)
ANCHORS = [
    SITE,
    NUMBER,
    Column("tier", "段", "Tier", "integer"),
    Column("position", "列", "Position", "integer"),
    Column("spec", "アンカー規格", "Spec", "identifier", synonyms=("規格",)),
    Column("head", "頭部グレード", "Head grade", "name", synonyms=("頭部",)),
    Column("design_kn", "設計アンカー力", "Design force", "number", "kN", ("設計荷重",)),
    Column("lock_kn", "定着時緊張力", "Lock-off force", "number", "kN", ("アンカー力定着時",)),
    Column("free_m", "自由長", "Free length", "number", "m"),
    Column("bond_m", "アンカー体長", "Bond length", "number", "m"),
    Column("bore_mm", "削孔径", "Bore", "number", "mm"),
    Column("friction", "周面摩擦抵抗", "Skin friction", "number", "N/mm2"),
    Column("dip", "傾角", "Inclination", "number", "°"),
    Column("slip", "すべり角", "Slip angle", "number", "°"),
    Column("installed", "施工年月日", "Installed", "date", synonyms=("施工日",)),
    Column("lat", "緯度", "Latitude", "latitude"),
    Column("lon", "経度", "Longitude", "longitude"),
    Column("remarks", "備考", "Remarks"),
    Column("ratio", "残存率", "Residual ratio", "number", "%", ignored=True),
]


def read(text, encoding="utf-8"):
    return read_table(text.encode(encoding), ANCHORS)


def values(table, key):
    assert table.problems == []
    return [row.values.get(key) for row in table.rows]


def workbook(rows, merged=(), title="台帳"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def read_book(book):
    return read_table(saved(book), ANCHORS)


def read_cell(cell, kind, unit=""):
    """A table of one row whose second column holds the cell."""
    columns = [Column("id", "id", "id", required=True), Column("x", "x", "x", kind, unit)]
    if isinstance(cell, str):
        return read_table('id,x\n1,"{}"'.format(cell.replace('"', '""')).encode(), columns)
    return read_table(saved(workbook([["id", "x"], [1, cell]])), columns)


def value_of(cell, kind, unit=""):
    (value,) = values(read_cell(cell, kind, unit), "x")
    return value


def refusal_of(cell, kind, unit=""):
    table = read_cell(cell, kind, unit)
    assert table.rows == []
    (problem,) = table.problems
    return problem.message
