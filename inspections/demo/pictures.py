"""Drawings that stand in for photos."""

import io
import random

from PIL import Image, ImageDraw, ImageFont


def drawn_head(chance: random.Random) -> io.BytesIO:
    image = Image.new("RGB", (640, 480), "#b9b7ae")
    draw = ImageDraw.Draw(image)
    draw.rectangle((160, 70, 480, 390), fill="#7f878c", outline="#555b5f", width=4)
    for _ in range(40):
        x, y, size = chance.randrange(165, 455), chance.randrange(300, 370), chance.randrange(4, 20)
        draw.ellipse((x, y, x + size, y + size), fill="#8f5530")
    draw.ellipse((220, 130, 420, 330), fill="#cfd4d7", outline="#5c6468", width=6)
    draw.ellipse((260, 170, 380, 290), outline="#9aa2a6", width=4)
    font = ImageFont.load_default(28)
    draw.text((320, 435), "MADE-UP PICTURE", fill="#222222", font=font, anchor="mm")
    file = io.BytesIO()
    image.save(file, "JPEG")
    file.seek(0)
    return file
