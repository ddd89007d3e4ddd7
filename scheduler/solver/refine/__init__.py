"""Chooses among plans of equal penalty: near the released plan, with few changeovers, or with an early finish."""
