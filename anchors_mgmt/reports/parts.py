"""Long documents, laid out a part at a time so that memory does not grow with their length.

A template writes `<!--break-->` between top-level blocks, where a new page would do no harm.
"""

import gc
import io
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from pypdf import PdfReader, PdfWriter

BREAK = "<!--break-->"
# Layout takes about 80 MB for this many elements.
MOST_TAGS = 7000

_NO_MARGIN_TEXT = (
    "<style>@page { @top-left { content: none } @top-right { content: none }"
    " @bottom-center { content: none } }</style>"
)


def laid_out(html: str, to_pdf: Callable[[str], bytes]) -> bytes:
    head, body = html.split("<body>", 1)
    parts = list(_parts(body.split(BREAK)))
    if len(parts) == 1:
        return to_pdf(html)
    # On disk until the last layout is over: joining them takes as much memory again.
    with TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.pdf") for index in range(len(parts))]
        for file, part in zip(files, parts, strict=True):
            file.write_bytes(to_pdf(f"{head}{_NO_MARGIN_TEXT}<body>{part}"))
            gc.collect()  # a layout is one great cycle of references
        whole = Path(folder, "whole.pdf")
        _joined(files, lambda is_wide: to_pdf(_margins_only(head, body, is_wide))).write(whole)
        gc.collect()
        return whole.read_bytes()


def _joined(files: list[Path], margins_for: Callable[[list[bool]], bytes]) -> PdfWriter:
    writer = PdfWriter()
    for file in files:
        with file.open("rb") as stream:
            writer.append(PdfReader(stream))
        writer.reset_translation()  # which would keep the reader, and all that it has read
        gc.collect()
    is_wide = [page.mediabox.width > page.mediabox.height for page in writer.pages]
    margins = PdfReader(io.BytesIO(margins_for(is_wide)))
    for page, margin in zip(writer.pages, margins.pages, strict=True):
        page.merge_page(margin)
        page.compress_content_streams()
    writer.add_metadata(margins.metadata or {})
    return writer


def _parts(blocks: list[str]) -> Iterator[str]:
    part = ""
    left = sum(block.count("<") for block in blocks)
    for block in blocks:
        # A short remainder would be a nearly empty page of its own.
        if part and (part + block).count("<") > MOST_TAGS and left > MOST_TAGS / 10:
            yield part
            part = ""
        part += block
        left -= block.count("<")
    yield part


def _margins_only(head: str, body: str, is_wide: list[bool]) -> str:
    """Blank pages with the running heads and page numbers, which only now can count them all."""
    unseen_cover = f'<div style="visibility: hidden">{body.split(BREAK, 1)[0]}</div>'
    pages = (f'<div class="new-page{" landscape" * wide}"></div>' for wide in is_wide[1:])
    return f"{head}<body>{unseen_cover}{''.join(pages)}"
