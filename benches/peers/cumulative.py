"""CP-SAT with one cumulative constraint a stage, and the stage bound. For plain shops."""

from itertools import pairwise

from ortools.sat.python import cp_model

from peer import Model, Values
from shop import Operation, Shop, Unsupported


def build(shop: Shop) -> Model:
    if not shop.is_plain():
        raise Unsupported("changeovers, unequal machines, releases, due dates or rules of the line")
    times = [{stage: min(on.values()) for stage, on in job.times.items()} for job in shop.jobs]
    horizon = sum(sum(job.values()) for job in times)
    model = cp_model.CpModel()
    makespan = model.new_int_var(stage_bound(shop, times), horizon, "makespan")
    starts = [{stage: model.new_int_var(0, horizon, "") for stage in job} for job in times]
    for start, time in zip(starts, times, strict=True):
        for before, after in pairwise(time):
            model.add(start[before] + time[before] <= start[after])
        model.add(start[max(time)] + time[max(time)] <= makespan)
    visitors = [[job for job, time in enumerate(times) if stage in time] for stage in range(len(shop.stages))]
    for stage, jobs in enumerate(visitors):
        intervals = [model.new_fixed_size_interval_var(starts[job][stage], times[job][stage], "") for job in jobs]
        model.add_cumulative(intervals, [1] * len(jobs), len(shop.stages[stage].machines))
    model.minimize(makespan)

    def schedule(values: Values) -> list[Operation]:
        """Taken by start, each operation finds a free machine, as never too many overlap."""
        operations = []
        for index, stage in enumerate(shop.stages):
            free = dict.fromkeys(stage.machines, 0)
            for start, job in sorted((values.value(starts[job][index]), job) for job in visitors[index]):
                machine = min(free, key=free.__getitem__)
                free[machine] = start + times[job][index]
                operations.append(Operation(shop.jobs[job].name, stage.name, machine, start, free[machine]))
        return operations

    return Model(model, schedule)


def stage_bound(shop: Shop, times: list[dict[int, int]]) -> int:
    """The longest job, or a stage's work with its smallest heads and tails, spread over its machines."""
    bound = max(sum(job.values()) for job in times)
    for index, stage in enumerate(shop.stages):
        jobs = [job for job in times if index in job]
        if machines := min(len(stage.machines), len(jobs)):
            heads = sorted(sum(time for other, time in job.items() if other < index) for job in jobs)
            tails = sorted(sum(time for other, time in job.items() if other > index) for job in jobs)
            work = sum(job[index] for job in jobs) + sum(heads[:machines]) + sum(tails[:machines])
            bound = max(bound, -(-work // machines))
    return bound
