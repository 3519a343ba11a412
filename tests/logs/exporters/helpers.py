"""Builds a submission without a journal."""

from datetime import date

from logs.submission.submission import Submission
from rules.scoring.scorer import Scorer
from tests.support import MIE

PROFILE = {
    "name": "見本 太郎",
    "address": "514-0000 三重県津市見本町1-2",
    "email": "ja2zzz@example.org",
    "power": "50",
}


def submission_of(qsos, setup=MIE, **declared):
    ordered = sorted(qsos, key=lambda qso: qso.order)
    scorer = Scorer(setup.entry(), ordered)
    return Submission(setup.call, scorer, ordered, PROFILE | declared, date(2024, 5, 12))
