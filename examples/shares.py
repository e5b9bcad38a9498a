"""A policy that resizes: at each event, the ready tasks share the machine in proportion to their times."""
import json
import sys

for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "plan":
        tasks, m, ready = message["tasks"], message["processors"], []
        answer = {"online": True, "resizes": True}
    else:
        ended = message["finished"] + message["failed"]
        ready = [task for task in ready if task not in ended] + message["ready"]
        chosen = ready[:m]
        total = sum(tasks[task]["times"][0] for task in chosen)
        spare = m - len(chosen)
        sizes = [1 + int(spare * tasks[task]["times"][0] / total) for task in chosen]
        answer = {"start": [{"task": task, "processors": size} for task, size in zip(chosen, sizes)]}
    print(json.dumps({**answer, "serial": message["serial"]}), flush=True)
