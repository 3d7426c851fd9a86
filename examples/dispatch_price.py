"""When demand exactly fills a generator, the price of power is an interval."""

import cro_py

cost, capacity = [20, 35, 90], [100, 50, 80]
problem = cro_py.Problem(g=cost, A=[[1, 1, 1]], c_l=150, c_u=150, x_l=0, x_u=capacity)
vertex = cro_py.Vertex(problem, cro_py.solve(problem))

low, high = vertex.prices().rows[0]
print(f"output {vertex.result.x.tolist()}; the multiplier says {vertex.result.y[0]:g}")
print(f"one unit less saves {low:g}, and one more costs {high:g}")
more = vertex.derivative(c_l=1, c_u=1)
print(f"that holds for {more.reach:g} more units, made by {more.x.tolist()}")
