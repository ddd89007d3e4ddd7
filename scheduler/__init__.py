"""Shaftplan: least-penalty schedules for two-stage grinding on shafts."""
