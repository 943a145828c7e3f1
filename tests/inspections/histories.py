"""Plain evidence for the rules, with no database."""

from datetime import date, timedelta

from calc_core.specs import find_spec
from inspections.assessment.evidence import Cell, Day, Evidence, Look, Test, Work
from inspections.assessment.rules import judge

TODAY = date(2026, 12, 1)
# EHD5-4H: T_us is 732 kN, and stage II ends at 512.4 kN, III at 530.4 and IV at 561.6.
SPEC = find_spec("EHD5-4H")
# 394.8 mm² × 0.195 / 7.5 m, in kN/mm.
STIFFNESS = 10.2648


def day(year, month=6):
    return date(year, month, 1)


def evidence_of(*records, **ledger):
    values = {
        "spec": SPEC,
        "design_force_kn": 400,
        "free_length_m": 7.5,
        "jack_limit_kn": 561.6,
        "is_bond_known": True,
        "installed_on": day(2010),
        "today": TODAY,
    }
    kinds = {"looks": Look, "tests": Test, "works": Work, "cells": Cell}
    sorted_out = {
        name: [record for record in records if isinstance(record, kind)]
        for name, kind in kinds.items()
    }
    return Evidence(**values | sorted_out | ledger)


def judged(*records, **ledger):
    return judge(evidence_of(*records, **ledger))


def kinds(judgement):
    return [reason.kind for reason in judgement.reasons]


def unlifted(on, load_kn):
    return Test(on, None, "not_lifted", highest_load_kn=load_kn)


def weekly(first, *forces):
    days = (first + timedelta(weeks=week) for week in range(len(forces)))
    return Cell(1, "", [Day(on, kn, kn, kn) for on, kn in zip(days, forces, strict=True)])
