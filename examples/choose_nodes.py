"""Choose the nodes of a graph that cover most of it: python choose_nodes.py GRAPH_FILE COUNT"""

import sys

from upconcave import Budget, Coverage, maximize, read_graph, round_to_set

graph = read_graph(sys.argv[1])
budget = Budget(graph.nodes, at_most=int(sys.argv[2]))
best = maximize(Coverage(graph), budget)
print(best.guarantee, [graph.names[i] for i in round_to_set(best.point, budget)], sep="\n")
