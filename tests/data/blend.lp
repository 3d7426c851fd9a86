\ Two products share two machines. The last row repeats the first, so the optimum is degenerate.
Maximize
 profit: 3 chairs + 2.5 tables - 0.5 overtime + 10
Subject To
 saw: chairs + tables - overtime <= 4
 paint: chairs + 3 tables <= 6
 saw_again: 2 chairs + 2 tables - 2 overtime <= 8
Bounds
 chairs <= 3
 overtime <= 1.5
End
