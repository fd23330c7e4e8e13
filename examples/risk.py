"""Screens a catalogue, assesses a message for each approach, and asks what better tracking would show."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import appulse

catalog = Path(__file__).with_name("catalog.3le")
with TemporaryDirectory() as folder:
    appulse.screen(catalog, span="6h", distance="1km", hbr=50, sigma=(200, 2000, 300), write_cdm=folder)
    events = appulse.assess(folder, threshold=1e-4)

events = events[np.argsort(-events["risk"])]
for event in events:
    pair = f"{event['id1']} and {event['id2']} at {event['tca']}"
    print(f"risk {event['risk']:.2e} ({event['risk_basis']}), {event['verdict']}: {pair}")

worst = events[0]
scales = np.array([1, 0.3, 0.1, 0.03])
logs = appulse.pc(
    worst["sigma_x"] * scales, worst["sigma_y"] * scales, worst["x"], worst["y"], worst["hbr"], log=True
)
for scale, log_pc in zip(scales, logs.value, strict=True):
    print(f"the worst, with its deviations times {scale}: log10 Pc = {log_pc / np.log(10):.2f}")
