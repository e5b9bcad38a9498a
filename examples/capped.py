"""A policy for Allot: the fewest processors that come near the LP's time, up to a cap."""
import json
import sys


def send(message):
    print(json.dumps(message), flush=True)  # without the flush, Allot would wait in vain


def size(times, limit, cap):
    sizes = range(1, min(cap, len(times)) + 1)
    return next((l for l in sizes if times[l - 1] <= limit), sizes[-1])


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "plan":
        plan = message
        send({"ask": "fractionalDurations"})
    else:
        cap = plan["options"].get("cap", 4)
        pairs = zip(plan["tasks"], message["value"])
        send({"allotment": [size(task["times"], 1.2 * x, cap) for task, x in pairs]})
