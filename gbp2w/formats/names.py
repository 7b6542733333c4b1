"""Names that people typed: what looks the same on screen is one vertex."""

import unicodedata

from gbp2w.errors import quoted

INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None}


def tidied(names: list[str], warnings: list[str]) -> list[str]:
    """Each name without the spaces around it, and in the spelling that came first."""
    names = list(map(str.strip, names))
    together = "\n".join([*names, ""])
    if ".0\n" in together:
        known = set(names)
        if twin := next((name for name in names if name[-2:] == ".0" and name[:-2] in known), None):
            warnings.append(f"{quoted(twin)} and {quoted(twin[:-2])} are read as two vertices")
    if together.isascii():
        return names
    first: dict[str, str] = {}
    merged = [
        first.setdefault(unicodedata.normalize("NFC", name.translate(INVISIBLE).strip()), name)
        for name in names
    ]
    if changed := next((new for new, old in zip(merged, names, strict=True) if new != old), None):
        warnings.append(f"{quoted(changed)} is spelled in ways that look alike: read as one vertex")
    return merged
