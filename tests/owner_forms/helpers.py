import io
from zipfile import ZipFile

import openpyxl
import xlsxwriter


def workbook(cells=None, more=None, **options):
    """A sheet named 様式 with these cells. `more(book, sheet)` adds anything else."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet("様式")
        for address, value in (cells or {}).items():
            sheet.write(address, value)
        if more:
            more(book, sheet)
    return output.getvalue()


def form_file(cells=None, name="karte.xlsx"):
    file = io.BytesIO(workbook(cells or {"A1": "{{site.name}}", "A2": "{{anchors.number}}"}))
    file.name = name
    return file


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def rows(data):
    return list(opened(data).active.values)


def parts(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(data, part, old, new):
    contents, output = parts(data), io.BytesIO()
    assert old.encode() in contents[part]
    contents[part] = contents[part].replace(old.encode(), new.encode())
    with ZipFile(output, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return output.getvalue()
