"""The live learner, limits on groups and choosing items: `python -m benchmarks.library [PART]`."""

import argparse

from benchmarks import groups, items, live
from benchmarks.machine import description

PARTS = {"bandit": live.bandit, "hedge": live.hedge, "groups": groups.report, "items": items.report}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.library", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="by default, all")
    part = parser.parse_args().part
    print(f"# Library benchmark\n\n{description()}")
    for report in [PARTS[part]] if part else PARTS.values():
        for line in report():
            print(line, flush=True)


if __name__ == "__main__":
    main()
