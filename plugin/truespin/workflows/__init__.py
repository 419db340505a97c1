"""Each workflow joins the solver and the rig, and returns a result value."""
