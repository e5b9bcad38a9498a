"""A task's times, sizes and demands, whether or not the program is "compact". Copy this beside your policy."""
import functools
import math

# What a formula may use, where Python has another name or another rule for it.
NAMES = {
    **{name: getattr(math, name) for name in "ceil e exp floor log log10 log2 pi pow sqrt".split()},
    "cbrt": lambda x: math.copysign(abs(x) ** (1 / 3), x),
    "round": lambda x, digits=0: math.copysign(math.floor(abs(x) * 10**digits + 0.5), x) / 10**digits,
}


@functools.lru_cache(maxsize=None)
def compiled(expression):
    """Write every product with a *, since Python cannot read 2 l or 2(l + 1)."""
    return compile(expression.strip().replace("^", "**").replace(" mod ", " % "), "the formula", "eval")


def formula(law, l):
    def value(size):
        return eval(compiled(law["expression"]), NAMES, {**law.get("parameters", {}), "l": float(size)})

    return value(l) / value(1)


# p(l) / p(1) for l > 1. The operations are in Allot's order, which gives Allot's digits.
SHARES = {
    "power": lambda law, l: l ** -law["d"],
    "amdahl": lambda law, l: law["s"] + (1 - law["s"]) / l,
    "roofline": lambda law, l: 1 / min(l, law["limit"]),
    "communication": lambda law, l: 1 / l + law["c"] * (l - 1),
    "general": lambda law, l: (1 - law["s"]) / min(l, law["limit"]) + law["s"] + law["c"] * (l - 1),
    "formula": formula,
}


def time_on(task, l):
    """p(l), the task's time on l processors."""
    if "times" in task:
        return task["times"][l - 1]
    law = task["law"]
    return task["time"] if l == 1 else task["time"] * SHARES[law["type"]](law, l)


def sizes_of(task, processors):
    """The processor counts that the task can run on, in rising order."""
    sizes = task.get("sizes", range(1, processors + 1))
    return range(sizes["min"], sizes["max"] + 1, sizes["multipleOf"]) if isinstance(sizes, dict) else sizes


def demand_on(task, l, name):
    """What the task holds of a resource, or of "memory", on l processors."""
    demand = task.get("memory") if name == "memory" else task.get("resources", {}).get(name)
    if isinstance(demand, dict):
        return demand["base"] + demand["perProcessor"] * l
    return demand[l - 1] if demand else 0
