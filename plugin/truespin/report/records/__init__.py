"""Results as frozen records whose fields are the JSON keys: SI, angles in degrees, the unit in the name."""
