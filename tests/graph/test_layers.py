from gumsym.graph import operations as op
from gumsym.graph.layers import Layers
from gumsym.graph.nodes import Graph
from tests.support import near


def test_a_node_that_the_result_does_not_use_may_be_undefined():
    """The margins of hazards are such nodes. Their NaN must not reach the slopes."""
    graph = Graph()
    variables = [graph.add(f"x{i}") for i in range(100)]
    squares = [graph.add(op.MULTIPLY, x, x) for x in variables]
    roots = [graph.add(op.SQRT, x) for x in variables]
    _, adjoints = Layers(graph, variables, graph.below([*squares, *roots])).run([-3.0] * 100, squares[0])
    assert list(adjoints[variables]) == near([-6] + [0] * 99)
