"""Solves one instance with CP-SAT. It reads the problem as JSON, and prints the schedule as JSON."""
import json
import sys
import time

import ortools
from ortools.sat.python import cp_model

problem = json.load(sys.stdin)
processors, horizon, hint = problem["processors"], problem["horizon"], problem.get("hint")

model = cp_model.CpModel()
makespan = model.NewIntVar(problem["bound"], horizon, "")
starts, ends, sizes, intervals, works = [], [], [], [], []
for task, modes in enumerate(problem["modes"]):
    start, end = model.NewIntVar(0, horizon, ""), model.NewIntVar(0, horizon, "")
    length = model.NewIntVarFromDomain(cp_model.Domain.FromValues([mode["length"] for mode in modes]), "")
    size = model.NewIntVarFromDomain(cp_model.Domain.FromValues([mode["size"] for mode in modes]), "")
    # One Boolean for each mode, tied to the length and to the demand.
    chosen = [model.NewBoolVar("") for _ in modes]
    model.AddExactlyOne(chosen)
    model.Add(length == sum(mode["length"] * on for mode, on in zip(modes, chosen)))
    model.Add(size == sum(mode["size"] * on for mode, on in zip(modes, chosen)))
    for mode, on in zip(modes, chosen):
        model.Add(length == mode["length"]).OnlyEnforceIf(on)
        model.Add(size == mode["size"]).OnlyEnforceIf(on)
        works.append(mode["length"] * mode["size"] * on)
    model.Add(end <= makespan)
    intervals.append(model.NewIntervalVar(start, length, end, ""))
    starts.append(start)
    ends.append(end)
    sizes.append(size)
    if hint:
        given = hint[task]
        model.AddHint(start, given["start"])
        model.AddHint(end, given["finish"])
        model.AddHint(length, given["finish"] - given["start"])
        model.AddHint(size, given["processors"])
        for mode, on in zip(modes, chosen):
            model.AddHint(on, mode["size"] == given["processors"])

for before, after in problem["edges"]:
    model.Add(ends[before] <= starts[after])
model.AddCumulative(intervals, sizes, processors)
model.Add(sum(works) <= processors * makespan)
model.Minimize(makespan)
if hint:
    model.AddHint(makespan, max(given["finish"] for given in hint))

solver = cp_model.CpSolver()
solver.parameters.num_search_workers = problem["workers"]
solver.parameters.max_time_in_seconds = problem["wallSeconds"]
began = time.process_time()
status = solver.Solve(model)
answer = {"version": ortools.__version__, "seconds": time.process_time() - began, "proven": status == cp_model.OPTIMAL}
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    answer["tasks"] = [{"start": solver.Value(start), "processors": solver.Value(size)} for start, size in zip(starts, sizes)]
json.dump(answer, sys.stdout)
