"""A large array as one string: its numerators, row by row, between commas."""

import math
from typing import Any

from bbmenu.codec.fields import Fields
from bbmenu.codec.scan import scan
from bbmenu.codec.writing import exact_strings
from bbmenu.model import limits
from bbmenu.model.exact import Exact


def pack(array: Exact) -> dict[str, Any]:
    """The array's shape, its one denominator, and its numerators."""
    array = array.compact()
    if array.wide:
        text = ",".join(exact_strings(array))
    else:
        import orjson

        flat = array.num.ravel()
        text = str(memoryview(orjson.dumps(flat, option=orjson.OPT_SERIALIZE_NUMPY))[1:-1], "ascii")
    return {"shape": list(array.shape), "denominator": str(array.den), "packed": text}


def unpack(fields: Fields) -> Exact:
    """The array that `pack` wrote."""
    fields.require_only("shape", "denominator", "packed")
    shape, text = fields.get("shape"), fields.text("packed")
    sized = isinstance(shape, list) and all(type(size) is int and size > 0 for size in shape)
    if not sized or len(shape) > 3:
        raise fields.error("shape", "up to three positive integers")
    if (denominator := fields.amount("denominator")) == 0:
        raise fields.error("denominator", "a number above 0")
    count = math.prod(shape)
    limits.require_at_most(count, limits.TABLE_CELLS, fields.place, "numbers", "Split the table.")
    vector = scan(text.encode("ascii", "replace"), count)
    if vector is None:
        vector = Fields({"packed": text.split(",")}, fields.place).array("packed", (count,))
    return (vector if denominator == 1 else vector / denominator).reshape(*shape)
