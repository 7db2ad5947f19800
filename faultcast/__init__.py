"""The faultcast command."""

import os

# The matrices are small and requests already run side by side, so threads inside the linear
# algebra library would only compete. It reads these once, when numpy is first imported.
for _variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(_variable, "1")
