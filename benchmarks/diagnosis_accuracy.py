"""Moving ground found and falsely raised: `python -m benchmarks.diagnosis_accuracy`."""

from tests.calc_core.maintenance.face_simulator import PATCHES, diagnosed, restraint_covered

FACES = 1000
SAMPLES = (0.10, 0.15, 0.20)
# Not the seed that the tests use.
SEED = 2


def _cell(patch: str, share: float) -> str:
    counts = diagnosed(patch, share, FACES, SEED)
    if patch == "none":
        return f"{counts['raised'] / FACES:.1%} raised"
    return f"{counts['found'] / FACES:.0%} ({counts['found_if_sampled'] / counts['sampled']:.0%})"


def main() -> None:
    print("| Moving ground |", " | ".join(f"{share:.0%} measured" for share in SAMPLES), "|")
    for patch in PATCHES:
        print(f"| {patch} |", " | ".join(_cell(patch, share) for share in SAMPLES), "|")
    small = [diagnosed("small", share, FACES, SEED) for share in SAMPLES]
    for key, name in (("any_three", "three anchors"), ("any_overload", "an overloaded anchor")):
        shares = (f"{counts[key] / FACES:.0%}" for counts in small)
        print(f"| small: the sample held {name} on it |", " | ".join(shares), "|")
    covered = (f"{restraint_covered(share, FACES, SEED):.0%}" for share in SAMPLES)
    print("| true restraint in range |", " | ".join(covered), "|")


if __name__ == "__main__":
    main()
