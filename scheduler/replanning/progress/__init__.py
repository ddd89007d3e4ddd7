"""How far the plant has come: the plan in force, followed day by day, with the planner's corrections on top."""
