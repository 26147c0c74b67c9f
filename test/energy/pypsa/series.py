"""Two days of made-up hours, which both tools read."""

import numpy as np
import pandas as pd

HOURS = 48


def make_series() -> pd.DataFrame:
    """The days start and end at the evening peak, and the first is the windier."""
    random = np.random.default_rng(7)
    hour = np.arange(HOURS)
    evening = np.cos(2 * np.pi * hour / 24)
    windy = np.sin(2 * np.pi * (hour + 0.5) / HOURS)

    def noise(size: float) -> np.ndarray:
        return random.uniform(-size, size, HOURS)

    columns = {
        "load North": 260 + 50 * evening + noise(25),
        "load South": 820 + 230 * evening + noise(60),
        "load East": 310 + 70 * evening + noise(30),
        "wind North": np.clip(0.42 + 0.33 * windy - 0.15 * evening + noise(0.12), 0.01, 1),
        "wind East": np.clip(0.38 + 0.2 * windy - 0.15 * evening + noise(0.2), 0.01, 1),
        "sun": np.clip(np.cos(2 * np.pi * (hour - 17) / 24) - 0.2, 0, 1) * (0.8 + noise(0.15)),
        "inflow": 120 + 115 * windy + noise(4),
        "heat": 0.7 + 0.2 * evening + noise(0.08),
        "cop": 3 - 0.7 * evening + noise(0.3),
        "gas price": 31 - 6 * windy + noise(3),
        "import price": 60 + 65 * evening + noise(20),
    }
    return pd.DataFrame(columns, index=pd.Index(hour, name="hour")).round(3)
