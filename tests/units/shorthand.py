import gumsym as gs


def q(value, unit, u=0.1):
    return gs.normal(value, u, unit=unit)


def evaluate(text, unit=None, **inputs):
    return gs.budget(gs.Model(f"y = {text}", units={"y": unit}), inputs)
