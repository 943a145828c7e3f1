"""Made-up faces whose truth is known, for the tests and the benchmark of the diagnosis."""

import math
import random
from collections import Counter

from calc_core.maintenance.patches import Measured, find_patches, reach_on
from calc_core.maintenance.restraint import Holding, remaining_restraint

DESIGN_KN, LOCKOFF_KN = 400, 460
# EHD5-4H is overloaded from 512.4 kN, before it has risen by 15%.
OVERLOAD_KN = 512.4
# Anchors that are overloaded for a reason of their own, such as frost or a careless lock-off.
LONE_SHARE = 0.02
# The half width and half height of the moving ground, in places.
PATCHES = {"none": None, "small": (3, 2), "middling": (6, 3), "large": (10, 4)}


def face(chance, patch):
    """Each place's force, and the places on the moving ground."""
    rows, columns = chance.randint(4, 10), chance.randint(24, 50)
    centre = chance.uniform(2, rows - 1), chance.uniform(5, columns - 4)
    peak = chance.uniform(0.25, 0.40)
    forces, moving = {}, set()
    for place in ((row + 1, column + 1) for row in range(rows) for column in range(columns)):
        share = chance.gauss(0.94, 0.04)
        if patch:
            out = math.hypot((place[1] - centre[1]) / patch[0], (place[0] - centre[0]) / patch[1])
            share += peak * max(1 - out**4, 0)
            moving |= {place} if out < 1 else set()
        if chance.random() < LONE_SHARE:
            share = chance.uniform(1.12, 1.2)
        forces[place] = LOCKOFF_KN * share
    return forces, moving


def diagnosed(patch_name, share, faces, seed=1):
    """How many faces had a patch raised, one on the moving ground, and three overloads sampled."""
    chance, counts = random.Random(seed), Counter()
    for _face in range(faces):
        forces, moving = face(chance, PATCHES[patch_name])
        sample = chance.sample(sorted(forces), round(share * len(forces)))
        marked = [Measured(*place) for place in sample if forces[place] > OVERLOAD_KN]
        others = [Measured(*place) for place in sample if forces[place] <= OVERLOAD_KN]
        patches = find_patches(marked, others, reach_on(max(forces)[0]))
        is_found = any(sum(marked[i].place in moving for i in each) >= 2 for each in patches)
        is_sampled = sum(each.place in moving for each in marked) >= 3
        counts.update(raised=bool(patches), found=is_found, sampled=is_sampled)
        counts.update(any_three=sum(place in moving for place in sample) >= 3)
        counts.update(any_overload=any(each.place in moving for each in marked))
        counts.update(found_if_sampled=is_found and is_sampled)
    return counts


def restraint_covered(share, faces, seed=1):
    """The share of faces, with a patch that has lost force, whose true restraint is in range."""
    chance, covered = random.Random(seed), 0
    for _face in range(faces):
        forces, sunk = face(chance, chance.choice(list(PATCHES.values())))
        forces |= {place: chance.uniform(0.1, 0.7) * DESIGN_KN for place in sorted(sunk)}
        sample = set(chance.sample(sorted(forces), round(share * len(forces))))
        found = remaining_restraint(
            [Holding(DESIGN_KN, force if at in sample else None) for at, force in forces.items()]
        )
        truth = sum(min(force, DESIGN_KN) for force in forces.values())
        covered += found.low_kn <= truth <= found.high_kn
    return covered / faces
