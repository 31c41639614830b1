"""Run a benchmark by name: `python -m benchmarks NAME [OPTIONS]`."""

import sys
from importlib import import_module

MODULES = {
    "verify": "verification.verify",
    "survey": "verification.survey",
    "regularisation": "verification.regularisation",
    "wet_survey": "verification.wet_survey",
    "reinforced_survey": "verification.reinforced_survey",
    "repeatability": "verification.repeatability",
    "invariants": "verification.invariants",
    "design": "verification.design",
    "bands": "verification.bands",
    "outside": "verification.outside",
    "tables": "tables.compare",
    "sections": "sections",
    "circles": "sections.circles",
    "seepage": "seepage",
    "mutation": "tables.mutation",
    "ip2005_all": "thesis.whole",
    "ip2005": "thesis.side_studies",
    "ip2005_report": "thesis.report",
    "speed": "speed.engines",
    "release_speed": "speed.release",
    "formula_speed": "speed.formulas",
    "study_speed": "speed.studies",
    "design_speed": "speed.design",
    "peers": "peers.table",
    "pads": "pads.known",
    "pad_speed": "pads.speed",
    "pad_survey": "pads.survey",
    "pad_loads": "pads.measured",
    "pad_reduction": "pads.reduction",
}


def main(argv: list[str]) -> int:
    if argv and argv[0] in MODULES:
        return int(import_module(f"benchmarks.{MODULES[argv[0]]}").main(argv[1:]))
    print("Usage: python -m benchmarks NAME [OPTIONS]\n")
    for name, module in MODULES.items():
        print(f"  {name:19}{(import_module(f'benchmarks.{module}').__doc__ or '').splitlines()[0]}")
    return 0 if argv in ([], ["--help"]) else 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
