"""Shops with blocking, no waiting or pools, always the same ones."""

import random
from pathlib import Path
from typing import Any

import yaml

# The jobs, and the machines of each stage.
SIZES = [(20, [2, 2, 2]), (50, [3, 3, 3, 3]), (100, [3, 4, 3, 4, 3])]
LONGEST_TIME = 99
JOBS_A_DIE = 5


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for kind, add_rule in (("blocking", _add_blocking), ("no-wait", _add_no_wait), ("pools", _add_pools)):
        for jobs, machines in SIZES:
            name = f"{kind}-{jobs:03}"
            shop = _plain(name, jobs, machines)
            add_rule(shop)
            text = yaml.safe_dump(shop, sort_keys=False, default_flow_style=None)
            (folder / f"{name}.yaml").write_text(text, encoding="utf-8")


def _plain(name: str, jobs: int, machines: list[int]) -> dict[str, Any]:
    # Of Python's generator, only `random` itself is promised to stay the same from version to version.
    draw = random.Random(name).random
    return {
        "name": name,
        "stages": [{"name": f"s{index + 1}", "machines": count} for index, count in enumerate(machines)],
        "jobs": [
            {"name": f"j{index + 1}", "times": [1 + int(draw() * LONGEST_TIME) for _ in machines]}
            for index in range(jobs)
        ],
    }


def _add_blocking(shop: dict[str, Any]) -> None:
    for stage in shop["stages"][:-1]:
        stage["buffer"] = 0


def _add_no_wait(shop: dict[str, Any]) -> None:
    for stage in shop["stages"][:-1]:
        stage["max_wait"] = 0


def _add_pools(shop: dict[str, Any]) -> None:
    """Every other stage needs an operator, of whom there is one too few. At stage 2 each job needs its die."""
    attended = shop["stages"][::2]
    for stage in attended:
        stage["needs"] = {"operators": 1}
    operators = sum(stage["machines"] for stage in attended) - 1
    dies = [f"die {index + 1}" for index in range(len(shop["jobs"]) // JOBS_A_DIE)]
    for index, job in enumerate(shop["jobs"]):
        job["needs"] = {shop["stages"][1]["name"]: {dies[index % len(dies)]: 1}}
    shop["pools"] = [{"name": "operators", "size": operators}, *({"name": die, "size": 1} for die in dies)]
