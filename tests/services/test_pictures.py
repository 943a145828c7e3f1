import io
from pathlib import Path

import pytest
from PIL import Image, ImageOps

from anchors_mgmt.refusal import Refusal
from inspections.pictures import upright
from inspections.writes.photos import read_picture
from tests.estate import picture
from tests.field.phone import Phone
from tests.field.test_captions import ARROW, photo_item

ODD_EXIF = Path(__file__).with_name("odd_exif.jpg")


def preview_of(image, file_format="PNG", **options):
    file = io.BytesIO()
    image.save(file, file_format, **options)
    file.seek(0)
    return Image.open(io.BytesIO(read_picture("a", file).preview))


def test_a_phone_can_send_and_mark_a_photo_with_odd_exif(estate, anchor):
    phone = Phone(estate, anchor.site)
    item = photo_item(phone, anchor)
    phone.send(item, io.BytesIO(ODD_EXIF.read_bytes()))
    phone.send(phone.item("photo_details", anchor, photo=item["id"], caption="", mark=ARROW))
    # Its tags say that it lies on its side.
    assert Image.open(ODD_EXIF).width > Image.open(ODD_EXIF).height
    preview = Image.open(anchor.site.inspections.get().photos.get().preview)
    assert preview.width < preview.height


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "WEBP"])
def test_no_damage_to_the_tags_refuses_a_readable_picture(file_format):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F], exif[0x011A], exif[0x0128] = 6, "Maker", 72.0, 2
    tags = exif.tobytes()
    for place in range(6, len(tags)):
        for byte in (b"\x00", b"\x02", b"\xff"):
            damaged = tags[:place] + byte + tags[place + 1 :]
            assert read_picture("a", picture(file_format=file_format, exif=damaged)).preview


@pytest.mark.parametrize("orientation", range(1, 9))
def test_each_orientation_turns_as_pillow_turns_it(orientation):
    image = Image.frombytes("RGB", (3, 2), bytes(range(18)))
    image.getexif()[0x0112] = orientation
    expected = ImageOps.exif_transpose(image)
    assert upright(image, 10).tobytes() == expected.tobytes()


@pytest.mark.parametrize(
    ("mode", "colour", "options", "grey"),
    [
        ("I;16", 0x4040, {}, 0x40),
        ("RGBA", (0, 0, 0, 0), {}, 255),
        ("RGBA", (0, 0, 0, 128), {}, 127),
        ("LA", (0, 0), {}, 255),
        ("P", 0, {"transparency": 0}, 255),
        ("RGB", (0, 0, 0), {"transparency": (0, 0, 0)}, 255),
        ("1", 0, {}, 0),
    ],
)
def test_a_png_previews_as_it_looks_on_white_paper(mode, colour, options, grey):
    preview = preview_of(Image.new(mode, (1200, 8), colour), **options)
    assert preview.getpixel((4, 4)) == pytest.approx((grey,) * 3, abs=2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [(9248, 6936), (12032, 9024)])
def test_phones_of_64_and_108_megapixels_are_taken(size):
    assert preview_of(Image.new("L", size), "JPEG").size == (1000, 750)


def test_a_png_has_a_lower_limit_since_it_is_read_whole():
    with pytest.raises(Refusal, match="70 megapixels"):
        preview_of(Image.new("1", (10_000, 7001)), compress_level=1)
