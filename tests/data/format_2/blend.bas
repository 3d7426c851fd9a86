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
