"""PyJobShop: a task for each operation, and a mode for each machine that can run it."""

from dataclasses import dataclass
from itertools import pairwise, permutations

import pyjobshop
from pyjobshop.ProblemData import Resource
from pyjobshop.solvers.ortools.CPModel import CPModel

from peer import Model, Values
from shop import Job, Operation, Shop, Stage, Unsupported


@dataclass(frozen=True)
class _Mode:
    job: str
    stage: str
    machine: str
    time: int


def build(shop: Shop) -> Model:
    _check_covered(shop)
    model = pyjobshop.Model()
    machines = [{name: model.add_machine() for name in stage.machines} for stage in shop.stages]
    pools = {name: model.add_renewable(size) for name, size in shop.pools.items()}
    tasks = [_add_tasks(model, shop, job) for job in shop.jobs]
    modes = []
    for job, of_job in zip(shop.jobs, tasks, strict=True):
        for stage, times in job.times.items():
            needs = job.needs[stage]
            for machine, time in times.items():
                resources: list[Resource] = [machines[stage][machine], *(pools[pool] for pool in needs)]
                model.add_mode(of_job[stage], resources, time, [0, *needs.values()])
                modes.append(_Mode(job.name, shop.stages[stage].name, machine, time))
    for (first, first_tasks), (second, second_tasks) in permutations(zip(shop.jobs, tasks, strict=True), 2):
        for stage in first.times.keys() & second.times.keys():
            if time := shop.stages[stage].changeover_between(first.family, second.family):
                for machine in sorted(first.times[stage].keys() & second.times[stage].keys()):
                    model.add_setup_time(machines[stage][machine], first_tasks[stage], second_tasks[stage], time)
    makespan = shop.objective == "makespan"
    model.set_objective(weight_makespan=int(makespan), weight_total_tardiness=int(not makespan))

    # PyJobShop's own `solve` takes no callback, so its CP-SAT model is solved directly, with the same parameters.
    data = model.data()
    built = CPModel(data)

    def schedule(values: Values) -> list[Operation]:
        """A task ends when its job leaves. The operation ends with its work, and the checker infers the leave."""
        operations = []
        for index, mode in enumerate(modes):
            if values.value(built.variables.mode_vars[index]):
                start = values.value(built.variables.task_vars[data.modes[index].task].start)
                operations.append(Operation(mode.job, mode.stage, mode.machine, start, start + mode.time))
        return operations

    return Model(built.model, schedule)


def _check_covered(shop: Shop) -> None:
    if shop.objective not in ("makespan", "total-tardiness"):
        raise Unsupported(f"the objective {shop.objective}")
    if shop.objective == "total-tardiness" and any(job.due is None for job in shop.jobs):
        raise Unsupported("tardiness with a job that has no due date")
    for job in shop.jobs:
        for stage in job.times:
            # An idling task would keep its pools, and its wait would count from when it leaves.
            if _may_idle(shop, job, stage) and (job.needs[stage] or shop.stages[stage].max_wait is not None):
                raise Unsupported("blocking at a stage that also has pools or a longest wait")


def _may_idle(shop: Shop, job: Job, stage: int) -> bool:
    return shop.stages[stage].blocks and shop.stages[stage].max_wait != 0 and stage != max(job.times)


def _add_tasks(model: pyjobshop.Model, shop: Shop, job: Job) -> dict[int, pyjobshop.Task]:
    added = model.add_job(weight=job.weight, release_date=job.release, due_date=job.due)
    tasks = {stage: model.add_task(added, allow_idle=_may_idle(shop, job, stage)) for stage in job.times}
    for before, after in pairwise(tasks):
        _link(model, shop.stages[before], tasks[before], tasks[after])
    return tasks


def _link(model: pyjobshop.Model, stage: Stage, before: pyjobshop.Task, after: pyjobshop.Task) -> None:
    if stage.blocks or stage.max_wait == 0:
        model.add_end_at_start(before, after)
        return
    model.add_end_before_start(before, after)
    if stage.max_wait is not None:
        model.add_start_before_end(after, before, delay=-stage.max_wait)
