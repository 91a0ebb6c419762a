"""GUM H.3: the corrections of a thermometer, as a straight line."""

import gumsym as gs

readings = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
corrections = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
line = gs.line_fit([t - 20 for t in readings], corrections, x_unit="Δ°C", y_unit="Δ°C")

if __name__ == "__main__":
    print(line, end="\n\n")
    # 30 °C is beyond the readings, so this comes with a notice.
    print("Correction at 30 °C:", line.predict(30 - 20))
