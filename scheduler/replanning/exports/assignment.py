"""The assignment problem, solved by the Hungarian method with shortest augmenting paths."""

from collections.abc import Sequence
from math import inf


def cheapest_assignment(costs: Sequence[Sequence[int]]) -> list[int]:
    """A column for each row, no two the same, at the least total cost. There must be at least as many columns."""
    columns = len(costs[0]) if costs else 0
    row_prices: list[float] = [0] * len(costs)
    column_prices: list[float] = [0] * (columns + 1)
    row_of = [-1] * (columns + 1)  # the extra column holds the row that is being placed
    for new_row in range(len(costs)):
        row_of[columns], column = new_row, columns
        distance, came_from = [inf] * columns, [columns] * columns
        reached, unreached = [], list(range(columns))
        while (row := row_of[column]) != -1:
            reached.append(column)
            for other in unreached:
                if (reduced := costs[row][other] - row_prices[row] - column_prices[other]) < distance[other]:
                    distance[other], came_from[other] = reduced, column
            column = min(unreached, key=distance.__getitem__)
            step = distance[column]
            for other in reached:
                row_prices[row_of[other]] += step
                column_prices[other] -= step
            for other in unreached:
                distance[other] -= step
            unreached.remove(column)
        while column != columns:
            row_of[column], column = row_of[came_from[column]], came_from[column]
    column_of = {row: column for column, row in enumerate(row_of[:columns])}
    return [column_of[row] for row in range(len(costs))]
