"""Store the best case and its forecast for each symmetric order up to 2000 that the library lacks.

    python scripts/record_prospects.py [FILE...]

Each FILE holds what a ``propus hunt --json`` printed. An order that is in none of them gets a short probe.
"""

import json
import sys
from pathlib import Path

import propus_alg as pa
from propus_alg.search.campaigns.hunting import best_case
from propus_alg.support.files import atomic_write

BOUND = 2000
PROSPECTS = Path(__file__).resolve().parent.parent / "propus_alg" / "matrices" / "data" / "prospects.json"
SOURCE = "The forecasts of this library's own hunt, in core-seconds to a first family."


def prospect(order: int, hunted: pa.Ledger) -> dict[str, object]:
    ledger = hunted if any(entry.order == order for entry in hunted) else pa.hunt_cases(order)
    best = best_case(order, ledger)
    return {"command": best and best.command, "seconds": best and best.forecast}


if __name__ == "__main__":
    answers = [json.loads(Path(name).read_text(encoding="utf-8")) for name in sys.argv[1:]]
    hunted = pa.Ledger(tuple(pa.LedgerEntry.from_dict(row) for answer in answers for row in answer["ledger"]))
    lacking = [order for order in range(4, BOUND + 1, 4) if pa.status(order).route is None]
    rows = ",\n".join(f'  "{order}": {json.dumps(prospect(order, hunted))}' for order in lacking)
    with atomic_write(PROSPECTS) as file:
        file.write(
            f'{{\n "version": 1,\n "source": "{SOURCE}",\n "prospects": {{\n{rows}\n }}\n}}\n'.encode()
        )
