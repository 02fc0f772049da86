"""Tables on their way out to a spreadsheet."""

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_csv(table: pd.DataFrame) -> bytes:
    """CSV that Excel reads as UTF-8. Text that looks like a formula gets a leading apostrophe."""
    safe = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        risky = table[name].astype(str).str.lstrip(" ").str.startswith(_FORMULA_STARTS)
        if risky.any():
            safe[name] = table[name].mask(risky, "'" + table[name].astype(str))
    return safe.to_csv(index=False).encode("utf-8-sig")
