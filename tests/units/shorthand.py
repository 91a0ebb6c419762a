import gumsym as gs


def q(value, unit, u=None):
    """By default with a u so small that no notice about linearity is due."""
    return gs.normal(value, 1e-4 * abs(value) or 1e-3 if u is None else u, unit=unit)


def evaluate(text, unit=None, **inputs):
    return gs.budget(gs.Model(f"y = {text}", units={"y": unit}), inputs)


def typed(text):
    """Inputs from `a=2 mm; b=0.5`."""
    pairs = (item.strip().split("=") for item in text.split(";"))
    return {name: q(float(given.split()[0]), given.partition(" ")[2] or None) for name, given in pairs}
