import io
import sys
from datetime import date

import pillow_heif
import pytest
from PIL import Image

from anchors_mgmt.refusal import Refusal
from inspections.field.writes.drone import anchor_named
from inspections.models import Inspection, Photo
from inspections.writes.photos import add_photo
from tests.estate import picture


def on_its_side(file_format):
    """Red above blue once upright; stored turned, with EXIF orientation 6."""
    pillow_heif.register_heif_opener()
    image = Image.new("RGB", (128, 64), "blue")
    image.paste("red", (0, 0, 64, 64))
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112] = 6
    image.save(file, file_format, exif=exif.tobytes())
    return file.getvalue()


@pytest.fixture
def add(estate, anchor):
    draft = estate.inspect(anchor, date(2024, 5, 1), "none", draft=True)
    return lambda data: add_photo(estate.actor, draft, anchor, "IMG_1", io.BytesIO(data))


@pytest.mark.parametrize("file_format", ["JPEG", "HEIF"])
def test_the_original_is_kept_and_the_preview_is_an_upright_jpeg(add, file_format):
    data = on_its_side(file_format)
    photo = add(data)
    with photo.original.open() as original, photo.preview.open() as file:
        assert original.read() == data
        preview = Image.open(file)
        assert (preview.format, preview.size) == ("JPEG", (64, 128))
        assert preview.getpixel((32, 10))[0] > 200 > preview.getpixel((32, 118))[0]


def test_without_the_extra_heic_is_refused_by_name(add, monkeypatch):
    data = on_its_side("HEIF")
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(Refusal, match=r"IMG_1 is a HEIC picture.*anchor-karte\[heic\]"):
        add(data)
    assert add(picture().read()).pk


@pytest.mark.parametrize("length", [20, 300])
def test_a_cut_off_heic_is_refused(add, length):
    with pytest.raises(Refusal, match="not a readable"):
        add(on_its_side("HEIF")[:length])


def test_a_file_name_gives_its_anchor_or_is_refused(estate):
    for number in ("1", "1-2", "1-20", "007", "A_1"):
        site = estate.anchor(number).site
    named = {
        "1.jpg": "1",
        "1-2.JPG": "1-2",
        "１－２_b.jpg": "1-2",
        "1-20 (3).jpg": "1-20",
        "007_2.jpg": "007",
        "a_1.jpg": "A_1",
        "A_1_2.jpg": "A_1",
    }
    assert {name: anchor_named(site, name).number for name in named} == named
    for name in ("1-3.jpg", "7.jpg", "DJI_0001.jpg", ".jpg"):
        with pytest.raises(Refusal, match="does not begin"):
            anchor_named(site, name)
    with pytest.raises(Refusal, match=r"several anchors: 1, 1-2\."):
        anchor_named(site, "1_2.jpg")


def test_a_bad_drone_photo_holds_back_no_other_and_a_repeat_adds_nothing(estate, anchor):
    client = estate.client("inspector")
    for _time in range(2):
        files = [picture(), picture(), io.BytesIO(b"no picture")]
        for file, name in zip(files, ("9.jpg", "1.jpg", "1_b.jpg"), strict=True):
            file.name = name
        values = {"inspected_on": "2024-05-01", "photos": files}
        page = client.post(f"/sites/{anchor.site_id}/photos/", values).text
        assert "does not begin with the number" in page and "1_b.jpg is not a readable" in page
        assert (Photo.objects.get().anchor, Inspection.objects.get().status) == (anchor, "draft")
