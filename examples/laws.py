"""A task's times, sizes and demands, whether or not the program is "compact". Copy this beside your policy."""
import decimal
import functools
import keyword
import math
import re


def snapped(x):
    """To Allot, ceil(1.1 * 50) is 55, although the product is 55.00000000000001."""
    return round(x) if math.isclose(x, round(x), rel_tol=1e-12, abs_tol=1e-15) else x


def half_up(x, digits=0):
    """Allot rounds a number as it is printed, and a half away from zero."""
    unit = decimal.Decimal(1).scaleb(-int(digits))
    return float(decimal.Decimal(repr(x)).quantize(unit, decimal.ROUND_HALF_UP))


# What a formula may use, where Python has another name or another rule for it.
NAMES = {
    **{name: getattr(math, name) for name in "e exp log log10 log2 pi pow sqrt".split()},
    "cbrt": lambda x: math.copysign(abs(x) ** (1 / 3), x),
    "ceil": lambda x: math.ceil(snapped(x)),
    "floor": lambda x: math.floor(snapped(x)),
    "round": half_up,
}


def in_python(word):
    """A parameter may be called lambda, which Python keeps for itself."""
    if word == "mod":
        return "%"
    return word + "_" if keyword.iskeyword(word) else word


@functools.lru_cache(maxsize=None)
def compiled(expression):
    """Write every product with a *, since Python cannot read 2 l or 2(l + 1)."""
    code = re.sub(r"\w+", lambda word: in_python(word[0]), expression.strip())
    return compile(code.replace("^", "**"), "the formula", "eval")


def formula(law, l):
    parameters = {in_python(name): number for name, number in law.get("parameters", {}).items()}

    def value(size):
        return eval(compiled(law["expression"]), NAMES, {**parameters, "l": float(size)})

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
