"""One rule in each of the three ways to answer: a task takes the most processors that it uses well.

The option "mode" is allotment, schedule or online. modes.cpp and modes.mjs do the same.
To run it with "compact", keep laws.py beside it.
"""
import json
import sys

try:
    from laws import time_on
except ImportError:  # without "compact", each task lists its times
    def time_on(task, l):
        return task["times"][l - 1]


def size(task, processors):
    l, most_work = 1, 1.5 * time_on(task, 1)
    while l < processors and (l + 1) * time_on(task, l + 1) <= most_work:
        l += 1
    return l


def schedule(plan, sizes):
    """Each task in turn, once its predecessors are placed, on the processors that are free first."""
    before = [[] for _ in sizes]
    for tail, head in plan["edges"]:
        before[head].append(tail)
    free_at, finish, entries, start = [0.0] * plan["processors"], {}, [], 0
    while len(finish) < len(sizes):
        for task, l in enumerate(sizes):
            if task in finish or any(other not in finish for other in before[task]):
                continue
            time = time_on(plan["tasks"][task], l)
            finish[task] = ready = max([finish[other] for other in before[task]], default=0)
            if time == 0:  # it finishes by itself
                continue
            free_at.sort()
            start = max(start, ready, free_at[l - 1])
            finish[task] = start + time
            free_at[:l] = [finish[task]] * l
            entries.append({"task": task, "start": start, "processors": l})
    return entries


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "plan":
        sizes, waiting = [size(task, message["processors"]) for task in message["tasks"]], []
        mode = message["options"].get("mode", "allotment")
        if mode == "online":
            answer = {"online": True}
        else:
            answer = {"schedule": schedule(message, sizes)} if mode == "schedule" else {"allotment": sizes}
    else:
        waiting += message["ready"]
        free, answer = message["free"], {"start": []}
        while waiting and free > 0:
            task = waiting.pop(0)
            answer["start"].append({"task": task, "processors": min(free, sizes[task])})
            free -= min(free, sizes[task])
    # Under PYTHONUNBUFFERED, print() would write the line and its end apart, and so wake Allot twice.
    sys.stdout.write(json.dumps(answer) + "\n")
    sys.stdout.flush()
