"""Keys a line of the report into a calculator, exactly as it is printed."""

import math
import re

_KEYS = {
    "min": min,
    "max": max,
    "abs": abs,
    "sqrt": math.sqrt,
    "ln": math.log,
    "exp": math.exp,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cot": lambda angle: 1 / math.tan(angle),
    "atan": math.atan,
    "π": math.pi,
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def key_in(printed):
    text = re.sub(r"×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda power: "e" + power[1].translate(_RAISED), printed)
    text = re.sub(r"[²³⁴]", lambda power: "**" + power[0].translate(_RAISED), text)
    text = re.sub(r"([0-9.]+)°", rf"(\1*{math.pi / 180})", text)
    text = re.sub(r"√([0-9.]+)", r"√(\1)", text)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text)
    text = text.translate(str.maketrans({"×": "*", "−": "-", "^": "**", "√": "sqrt"}))
    return eval(text, {"__builtins__": {}}, _KEYS)


def rounding_error(printed):
    """How far the answer can move because its numbers are printed to five figures."""
    exact = key_in(printed)
    error = 0.0
    for number in re.finditer(r"[0-9.]{4,}", printed):
        nudged = f"{printed[: number.start()]}{float(number[0]) * (1 + 5e-5):.12f}{printed[number.end() :]}"
        error += abs(key_in(nudged) - exact)
    return error
