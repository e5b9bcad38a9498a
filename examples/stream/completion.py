"""The metric of completion.mjs as a program: one line of JSON in for each run, and one out.

To use it, give the scenario "metrics": [{ "command": ["python3", "completion.py"], "compact": true }].
"""
import json
import sys


def completion(instance, result):
    time_of_job = {}
    # The result lists the tasks in the instance's order.
    for task, scheduled in zip(instance["tasks"], result["tasks"]):
        job = task["data"]["job"]
        time = scheduled["finish"] - task["data"]["arrival"]
        time_of_job[job] = max(time_of_job.get(job, 0), time)
    return {"job_completion_time": sum(time_of_job.values()) / len(time_of_job)}


for line in sys.stdin:
    message = json.loads(line)
    answer = completion(message["instance"], message["result"])
    print(json.dumps(answer), flush=True)  # without the flush, Allot would wait in vain
