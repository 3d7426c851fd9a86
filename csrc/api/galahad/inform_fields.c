#include "api/galahad/inform_fields.h"

#define OUTPUT(field, type) {PLACE(field), .kind = (type)}

#define RECORD struct sls_time_type
static const Field sls_time_fields[] = {
    OUTPUT(total, FIELD_REAL),
    OUTPUT(analyse, FIELD_REAL),
    OUTPUT(factorize, FIELD_REAL),
    OUTPUT(solve, FIELD_REAL),
    OUTPUT(order_external, FIELD_REAL),
    OUTPUT(analyse_external, FIELD_REAL),
    OUTPUT(factorize_external, FIELD_REAL),
    OUTPUT(solve_external, FIELD_REAL),
    OUTPUT(clock_total, FIELD_REAL),
    OUTPUT(clock_analyse, FIELD_REAL),
    OUTPUT(clock_factorize, FIELD_REAL),
    OUTPUT(clock_solve, FIELD_REAL),
    OUTPUT(clock_order_external, FIELD_REAL),
    OUTPUT(clock_analyse_external, FIELD_REAL),
    OUTPUT(clock_factorize_external, FIELD_REAL),
    OUTPUT(clock_solve_external, FIELD_REAL),
    {0},
};
#undef RECORD

#define RECORD struct sls_inform_type
static const Field sls_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),
    OUTPUT(alloc_status, FIELD_INTEGER),
    OUTPUT(bad_alloc, FIELD_TEXT),
    OUTPUT(more_info, FIELD_INTEGER),
    OUTPUT(entries, FIELD_INTEGER),
    OUTPUT(out_of_range, FIELD_INTEGER),
    OUTPUT(duplicates, FIELD_INTEGER),
    OUTPUT(upper, FIELD_INTEGER),
    OUTPUT(missing_diagonals, FIELD_INTEGER),
    OUTPUT(max_depth_assembly_tree, FIELD_INTEGER),
    OUTPUT(nodes_assembly_tree, FIELD_INTEGER),
    OUTPUT(real_size_desirable, FIELD_LONG),
    OUTPUT(integer_size_desirable, FIELD_LONG),
    OUTPUT(real_size_necessary, FIELD_LONG),
    OUTPUT(integer_size_necessary, FIELD_LONG),
    OUTPUT(real_size_factors, FIELD_LONG),
    OUTPUT(integer_size_factors, FIELD_LONG),
    OUTPUT(entries_in_factors, FIELD_LONG),
    OUTPUT(max_task_pool_size, FIELD_INTEGER),
    OUTPUT(max_front_size, FIELD_INTEGER),
    OUTPUT(compresses_real, FIELD_INTEGER),
    OUTPUT(compresses_integer, FIELD_INTEGER),
    OUTPUT(two_by_two_pivots, FIELD_INTEGER),
    OUTPUT(semi_bandwidth, FIELD_INTEGER),
    OUTPUT(delayed_pivots, FIELD_INTEGER),
    OUTPUT(pivot_sign_changes, FIELD_INTEGER),
    OUTPUT(static_pivots, FIELD_INTEGER),
    OUTPUT(first_modified_pivot, FIELD_INTEGER),
    OUTPUT(rank, FIELD_INTEGER),
    OUTPUT(negative_eigenvalues, FIELD_INTEGER),
    OUTPUT(num_zero, FIELD_INTEGER),
    OUTPUT(iterative_refinements, FIELD_INTEGER),
    OUTPUT(flops_assembly, FIELD_LONG),
    OUTPUT(flops_elimination, FIELD_LONG),
    OUTPUT(flops_blas, FIELD_LONG),
    OUTPUT(largest_modified_pivot, FIELD_REAL),
    OUTPUT(minimum_scaling_factor, FIELD_REAL),
    OUTPUT(maximum_scaling_factor, FIELD_REAL),
    OUTPUT(condition_number_1, FIELD_REAL),
    OUTPUT(condition_number_2, FIELD_REAL),
    OUTPUT(backward_error_1, FIELD_REAL),
    OUTPUT(backward_error_2, FIELD_REAL),
    OUTPUT(forward_error, FIELD_REAL),
    OUTPUT(alternative, FIELD_FLAG),
    OUTPUT(solver, FIELD_TEXT),
    NESTED(time, sls_time_fields),
    OUTPUT(lapack_error, FIELD_INTEGER),
    {0},
};
#undef RECORD

#define RECORD struct uls_inform_type
static const Field uls_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),        OUTPUT(alloc_status, FIELD_INTEGER),
    OUTPUT(bad_alloc, FIELD_TEXT),        OUTPUT(more_info, FIELD_INTEGER),
    OUTPUT(out_of_range, FIELD_LONG),     OUTPUT(duplicates, FIELD_LONG),
    OUTPUT(entries_dropped, FIELD_LONG),  OUTPUT(workspace_factors, FIELD_LONG),
    OUTPUT(compresses, FIELD_INTEGER),    OUTPUT(entries_in_factors, FIELD_LONG),
    OUTPUT(rank, FIELD_INTEGER),          OUTPUT(structural_rank, FIELD_INTEGER),
    OUTPUT(pivot_control, FIELD_INTEGER), OUTPUT(iterative_refinements, FIELD_INTEGER),
    OUTPUT(alternative, FIELD_FLAG),      OUTPUT(solver, FIELD_TEXT),
    OUTPUT(lapack_error, FIELD_INTEGER),  {0},
};
#undef RECORD

#define RECORD struct sbls_time_type
static const Field sbls_time_fields[] = {
    OUTPUT(total, FIELD_REAL),
    OUTPUT(form, FIELD_REAL),
    OUTPUT(factorize, FIELD_REAL),
    OUTPUT(apply, FIELD_REAL),
    OUTPUT(clock_total, FIELD_REAL),
    OUTPUT(clock_form, FIELD_REAL),
    OUTPUT(clock_factorize, FIELD_REAL),
    OUTPUT(clock_apply, FIELD_REAL),
    {0},
};
#undef RECORD

#define RECORD struct sbls_inform_type
static const Field sbls_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),
    OUTPUT(alloc_status, FIELD_INTEGER),
    OUTPUT(bad_alloc, FIELD_TEXT),
    OUTPUT(sort_status, FIELD_INTEGER),
    OUTPUT(factorization_integer, FIELD_LONG),
    OUTPUT(factorization_real, FIELD_LONG),
    OUTPUT(preconditioner, FIELD_INTEGER),
    OUTPUT(factorization, FIELD_INTEGER),
    OUTPUT(d_plus, FIELD_INTEGER),
    OUTPUT(rank, FIELD_INTEGER),
    OUTPUT(rank_def, FIELD_FLAG),
    OUTPUT(perturbed, FIELD_FLAG),
    OUTPUT(iter_pcg, FIELD_INTEGER),
    OUTPUT(norm_residual, FIELD_REAL),
    OUTPUT(alternative, FIELD_FLAG),
    NESTED(time, sbls_time_fields),
    NESTED(sls_inform, sls_inform_fields),
    NESTED(uls_inform, uls_inform_fields),
    {0},
};
#undef RECORD

#define RECORD struct ir_inform_type
static const Field ir_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),           OUTPUT(alloc_status, FIELD_INTEGER),
    OUTPUT(bad_alloc, FIELD_TEXT),           OUTPUT(norm_initial_residual, FIELD_REAL),
    OUTPUT(norm_final_residual, FIELD_REAL), {0},
};
#undef RECORD

#define RECORD struct scu_inform_type
static const Field scu_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),
    OUTPUT(alloc_status, FIELD_INTEGER),
    {0},
};
#undef RECORD

#define RECORD struct cro_time_type
static const Field cro_time_fields[] = {
    OUTPUT(total, FIELD_SINGLE),
    OUTPUT(analyse, FIELD_SINGLE),
    OUTPUT(factorize, FIELD_SINGLE),
    OUTPUT(solve, FIELD_SINGLE),
    OUTPUT(clock_total, FIELD_REAL),
    OUTPUT(clock_analyse, FIELD_REAL),
    OUTPUT(clock_factorize, FIELD_REAL),
    OUTPUT(clock_solve, FIELD_REAL),
    {0},
};
#undef RECORD

#define RECORD struct cro_inform_type
static const Field cro_inform_fields[] = {
    OUTPUT(status, FIELD_INTEGER),           OUTPUT(alloc_status, FIELD_INTEGER),
    OUTPUT(bad_alloc, FIELD_TEXT),           OUTPUT(dependent, FIELD_INTEGER),
    NESTED(time, cro_time_fields),           NESTED(sls_inform, sls_inform_fields),
    NESTED(sbls_inform, sbls_inform_fields), NESTED(uls_inform, uls_inform_fields),
    OUTPUT(scu_status, FIELD_INTEGER),       NESTED(scu_inform, scu_inform_fields),
    NESTED(ir_inform, ir_inform_fields),     {0},
};
#undef RECORD

const Field *inform_fields(void) {
    return cro_inform_fields;
}
