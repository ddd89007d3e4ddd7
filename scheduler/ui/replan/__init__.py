"""The parts of the Replan and Shop-floor pages."""
