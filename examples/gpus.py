"""An online policy that keeps to GPUs and other resources, retries what fails, and need not see ahead.

Waiting tasks go longest first. Each gets an equal share of the free processors, or fewer if that is no slower.
"""
import json
import sys


def demands(task, size):
    """A task's needs on so many processors. Memory has a key of its own."""
    lists = {**task.get("resources", {}), "memory": task.get("memory")}
    return {name: amounts[size - 1] for name, amounts in lists.items() if amounts}


def size_for(task, share, free, room):
    """The fastest size within the share that fits, or else the smallest that fits, or else None."""
    allowed = task.get("sizes", range(1, len(task["times"]) + 1))
    fitting = [
        size for size in allowed
        if size <= free and all(demands(task, size).get(name, 0) <= left for name, left in room.items())
    ]
    within = [size for size in fitting if size <= share] or fitting[:1]
    return min(within, key=lambda size: task["times"][size - 1], default=None)


def decide(event, tasks, waiting):
    # With the knowledge "ready", tasks come in the events. A task that has failed is simply ready again.
    tasks.update((task["task"], task) for task in event.get("tasks", []))
    waiting += event["ready"]
    waiting.sort(key=lambda number: -tasks[number]["times"][0])
    free = event["free"]
    room = {**event["freeResources"], "memory": event.get("freeMemory", float("inf"))}
    starts = []
    for number in list(waiting):
        size = size_for(tasks[number], free / len(waiting), free, room)
        if size is None:
            continue
        starts.append({"task": number, "processors": size})
        waiting.remove(number)
        free -= size
        needs = demands(tasks[number], size)
        room = {name: left - needs.get(name, 0) for name, left in room.items()}
    return starts


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "plan":
        tasks, waiting = dict(enumerate(message["tasks"])), []
        answer = {"online": True}
    else:
        answer = {"start": decide(message, tasks, waiting)}
    print(json.dumps({**answer, "serial": message["serial"]}), flush=True)
