"""How every process that computes is set up. Call it before NumPy is imported."""

import gc
import os


def tune_process() -> None:
    # Years run side by side, and a sum split over threads could differ in its last digit.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000, 20, 100)  # the default spends a tenth of the time walking imported modules
