"""A propeller with one heavy blade shakes a hovering drone, in a PyBullet world of your own."""

import numpy as np
import pybullet

import truespin

STEPS_A_SECOND = 3600  # 36 for each turn of the propeller


def shaking(extra: str) -> float:
    """The drone's sideways acceleration in m/s², with this much more on one of its four blades."""
    blades = [{"mass": "3 g", "radius": "60 mm", "angle": f"{angle} deg"} for angle in (0, 90, 180, 270)]
    propeller = truespin.build(speed="6000 rpm", mass=[*blades, {"mass": extra, "radius": "60 mm"}])

    client = pybullet.connect(pybullet.DIRECT)  # or GUI, to watch
    pybullet.setTimeStep(1 / STEPS_A_SECOND, client)
    box = pybullet.createCollisionShape(
        pybullet.GEOM_BOX, halfExtents=(0.1, 0.1, 0.02), physicsClientId=client
    )
    drone = pybullet.createMultiBody(0.5, box, physicsClientId=client)  # no gravity stands in for the hover
    truespin.add_rotor(propeller, drone, position=(0, 0, 0.03), client=client)

    speeds = []
    for _ in range(STEPS_A_SECOND // 10):
        pybullet.stepSimulation(client)
        speeds.append(pybullet.getBaseVelocity(drone, client)[0][0])
    pybullet.disconnect(client)
    return float(np.abs(np.diff(speeds[36:])).max() * STEPS_A_SECOND)


for extra in ("0 g", "0.1 g"):
    print(f"{extra} more on one blade: {shaking(extra):.2f} m/s²")
