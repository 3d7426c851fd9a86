Model status
Optimal

# Primal solution values
Feasible
Objective 21.5
# Columns 3
chairs 3
tables 1
overtime 0
# Rows 3
saw 4
paint 6
saw_again 8

# Dual solution values
Feasible
# Columns 3
chairs 1.8333333333333335
tables 0
overtime 0
# Rows 3
saw 0.5
paint 0.6666666666666666
saw_again 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
chairs 2
tables 1
overtime 1
# Rows 3
saw 2
paint 2
saw_again 1
