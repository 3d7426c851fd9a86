/* The records that GALAHAD nests inside CRO's control and inform structs, with the same layout.
 * Most describe solvers that this library does not use; docs/c-api.md lists the fields that act.
 * Include galahad_cro.h, not this file. */
#ifndef GALAHAD_CRO_RECORDS_H
#define GALAHAD_CRO_RECORDS_H

#include "galahad_precision.h"

#ifndef __cplusplus
#include <stdbool.h>
#endif

#if defined(REAL_32) && defined(INTEGER_64)
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) s_64
#elif defined(REAL_32)
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) s
#elif defined(REAL_128) && defined(INTEGER_64)
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) q_64
#elif defined(REAL_128)
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) q
#elif defined(INTEGER_64)
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) plain_64
#else
#define CRO_BY_BUILD(plain, s, q, plain_64, s_64, q_64) plain
#endif

/* The space that a third-party solver's record takes in GALAHAD. It is kept zeroed. */
#define CRO_RESERVED(name, size, alignment) CRO_RESERVED_WORDS(name, size, alignment)
#define CRO_RESERVED_WORDS(name, size, alignment) CRO_WORD_##alignment name[(size) / (alignment)]
#define CRO_WORD_4 int32_t
#define CRO_WORD_8 int64_t
#define CRO_WORD_16 rpc_

/* Controls of the symmetric factorization. */
struct sls_control_type {
    bool f_indexing;
    ipc_ error;
    ipc_ warning;
    ipc_ out;
    ipc_ statistics;
    ipc_ print_level;
    ipc_ print_level_solver;
    ipc_ bits;
    ipc_ block_size_kernel;
    ipc_ block_size_elimination;
    ipc_ blas_block_size_factorize;
    ipc_ blas_block_size_solve;
    ipc_ node_amalgamation;
    ipc_ initial_pool_size;
    ipc_ min_real_factor_size;
    ipc_ min_integer_factor_size;
    int64_t max_real_factor_size;
    int64_t max_integer_factor_size;
    int64_t max_in_core_store;
    rpc_ array_increase_factor;
    rpc_ array_decrease_factor;
    ipc_ pivot_control;
    ipc_ ordering;
    ipc_ full_row_threshold;
    ipc_ row_search_indefinite;
    ipc_ scaling;
    ipc_ scale_maxit;
    rpc_ scale_thresh;
    rpc_ relative_pivot_tolerance;
    rpc_ minimum_pivot_tolerance;
    rpc_ absolute_pivot_tolerance;
    rpc_ zero_tolerance;
    rpc_ zero_pivot_tolerance;
    rpc_ negative_pivot_tolerance;
    rpc_ static_pivot_tolerance;
    rpc_ static_level_switch;
    rpc_ consistency_tolerance;
    ipc_ max_iterative_refinements;
    rpc_ acceptable_residual_relative;
    rpc_ acceptable_residual_absolute;
    bool multiple_rhs;
    bool generate_matrix_file;
    ipc_ matrix_file_device;
    char matrix_file_name[31];
    char out_of_core_directory[401];
    char out_of_core_integer_factor_file[401];
    char out_of_core_real_factor_file[401];
    char out_of_core_real_work_file[401];
    char out_of_core_indefinite_file[401];
    char out_of_core_restart_file[501];
    char prefix[31];
    CRO_RESERVED(nodend_control, CRO_BY_BUILD(196, 196, 196, 328, 328, 328),
                 CRO_BY_BUILD(4, 4, 4, 8, 8, 8));
};

/* Seconds in the symmetric solver: CPU time, then (clock_) elapsed time. */
struct sls_time_type {
    rpc_ total;
    rpc_ analyse;
    rpc_ factorize;
    rpc_ solve;
    rpc_ order_external;
    rpc_ analyse_external;
    rpc_ factorize_external;
    rpc_ solve_external;
    rpc_ clock_total;
    rpc_ clock_analyse;
    rpc_ clock_factorize;
    rpc_ clock_solve;
    rpc_ clock_order_external;
    rpc_ clock_analyse_external;
    rpc_ clock_factorize_external;
    rpc_ clock_solve_external;
};

/* What the symmetric factorization did. */
struct sls_inform_type {
    ipc_ status;
    ipc_ alloc_status;
    char bad_alloc[81];
    ipc_ more_info;
    ipc_ entries;
    ipc_ out_of_range;
    ipc_ duplicates;
    ipc_ upper;
    ipc_ missing_diagonals;
    ipc_ max_depth_assembly_tree;
    ipc_ nodes_assembly_tree;
    int64_t real_size_desirable;
    int64_t integer_size_desirable;
    int64_t real_size_necessary;
    int64_t integer_size_necessary;
    int64_t real_size_factors;
    int64_t integer_size_factors;
    int64_t entries_in_factors;
    ipc_ max_task_pool_size;
    ipc_ max_front_size;
    ipc_ compresses_real;
    ipc_ compresses_integer;
    ipc_ two_by_two_pivots;
    ipc_ semi_bandwidth;
    ipc_ delayed_pivots;
    ipc_ pivot_sign_changes;
    ipc_ static_pivots;
    ipc_ first_modified_pivot;
    ipc_ rank;
    ipc_ negative_eigenvalues;
    ipc_ num_zero;
    ipc_ iterative_refinements;
    int64_t flops_assembly;
    int64_t flops_elimination;
    int64_t flops_blas;
    rpc_ largest_modified_pivot;
    rpc_ minimum_scaling_factor;
    rpc_ maximum_scaling_factor;
    rpc_ condition_number_1;
    rpc_ condition_number_2;
    rpc_ backward_error_1;
    rpc_ backward_error_2;
    rpc_ forward_error;
    bool alternative;
    char solver[21];
    struct sls_time_type time;
    CRO_RESERVED(sils_ainfo, CRO_BY_BUILD(80, 68, 96, 136, 128, 160),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(sils_finfo, CRO_BY_BUILD(136, 112, 192, 224, 200, 272),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(sils_sinfo, CRO_BY_BUILD(48, 28, 96, 56, 40, 96),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(ma57_ainfo_d, CRO_BY_BUILD(176, 128, 272, 256, 208, 352),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(ma57_finfo_d, CRO_BY_BUILD(232, 164, 368, 328, 264, 464),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(ma57_sinfo_d, CRO_BY_BUILD(152, 88, 272, 176, 120, 304),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(ma77_info_d, CRO_BY_BUILD(360, 336, 416, 472, 456, 528),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(ma86_info_d, CRO_BY_BUILD(88, 72, 112, 128, 128, 144),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(ma87_info_d, CRO_BY_BUILD(88, 88, 96, 112, 112, 128),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(ma97_info_d, CRO_BY_BUILD(176, 136, 256, 256, 216, 336),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(slblt_inform, CRO_BY_BUILD(224, 208, 272, 288, 272, 336),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(nodend_inform, CRO_BY_BUILD(128, 112, 160, 136, 120, 176),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    ipc_ mc61_info[10];
    rpc_ mc61_rinfo[15];
    CRO_RESERVED(mc64_info_d, CRO_BY_BUILD(16, 16, 16, 32, 32, 32), CRO_BY_BUILD(4, 4, 4, 8, 8, 8));
    CRO_RESERVED(mc68_info_i, CRO_BY_BUILD(48, 48, 48, 80, 80, 80), CRO_BY_BUILD(8, 8, 8, 8, 8, 8));
    ipc_ mc77_info[10];
    rpc_ mc77_rinfo[10];
    ipc_ mumps_error;
    ipc_ mumps_info[80];
    rpc_ mumps_rinfo[40];
    ipc_ pardiso_error;
    ipc_ pardiso_IPARM[64];
    rpc_ pardiso_DPARM[64];
    ipc_ mkl_pardiso_error;
    ipc_ mkl_pardiso_IPARM[64];
    ipc_ pastix_info;
    ipc_ wsmp_error;
    ipc_ wsmp_iparm[64];
    rpc_ wsmp_dparm[64];
    ipc_ mpi_ierr;
    ipc_ lapack_error;
};

/* Controls of the unsymmetric factorization. */
struct uls_control_type {
    bool f_indexing;
    ipc_ error;
    ipc_ warning;
    ipc_ out;
    ipc_ print_level;
    ipc_ print_level_solver;
    ipc_ initial_fill_in_factor;
    ipc_ min_real_factor_size;
    ipc_ min_integer_factor_size;
    int64_t max_factor_size;
    ipc_ blas_block_size_factorize;
    ipc_ blas_block_size_solve;
    ipc_ pivot_control;
    ipc_ pivot_search_limit;
    ipc_ minimum_size_for_btf;
    ipc_ max_iterative_refinements;
    bool stop_if_singular;
    rpc_ array_increase_factor;
    rpc_ switch_to_full_code_density;
    rpc_ array_decrease_factor;
    rpc_ relative_pivot_tolerance;
    rpc_ absolute_pivot_tolerance;
    rpc_ zero_tolerance;
    rpc_ acceptable_residual_relative;
    rpc_ acceptable_residual_absolute;
    char prefix[31];
};

/* What the unsymmetric factorization did. */
struct uls_inform_type {
    ipc_ status;
    ipc_ alloc_status;
    char bad_alloc[81];
    ipc_ more_info;
    int64_t out_of_range;
    int64_t duplicates;
    int64_t entries_dropped;
    int64_t workspace_factors;
    ipc_ compresses;
    int64_t entries_in_factors;
    ipc_ rank;
    ipc_ structural_rank;
    ipc_ pivot_control;
    ipc_ iterative_refinements;
    bool alternative;
    char solver[21];
    CRO_RESERVED(gls_ainfo, CRO_BY_BUILD(64, 60, 80, 120, 120, 128),
                 CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(gls_finfo, CRO_BY_BUILD(40, 32, 48, 64, 64, 80), CRO_BY_BUILD(8, 4, 16, 8, 8, 16));
    CRO_RESERVED(gls_sinfo, CRO_BY_BUILD(12, 12, 12, 24, 24, 24), CRO_BY_BUILD(4, 4, 4, 8, 8, 8));
    CRO_RESERVED(ma48_ainfo_d, CRO_BY_BUILD(112, 112, 128, 136, 136, 144),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(ma48_finfo_d, CRO_BY_BUILD(56, 56, 64, 72, 72, 80),
                 CRO_BY_BUILD(8, 8, 16, 8, 8, 16));
    CRO_RESERVED(ma48_sinfo_d, CRO_BY_BUILD(12, 12, 12, 24, 24, 24),
                 CRO_BY_BUILD(4, 4, 4, 8, 8, 8));
    ipc_ lapack_error;
};

/* Controls of the solver for the optimality equations. */
struct sbls_control_type {
    bool f_indexing;
    ipc_ error;
    ipc_ out;
    ipc_ print_level;
    ipc_ indmin;
    ipc_ valmin;
    ipc_ len_ulsmin;
    ipc_ itref_max;
    ipc_ maxit_pcg;
    ipc_ new_a;
    ipc_ new_h;
    ipc_ new_c;
    ipc_ preconditioner;
    ipc_ semi_bandwidth;
    ipc_ factorization;
    ipc_ max_col;
    ipc_ scaling;
    ipc_ ordering;
    rpc_ pivot_tol;
    rpc_ pivot_tol_for_basis;
    rpc_ zero_pivot;
    rpc_ static_tolerance;
    rpc_ static_level;
    rpc_ min_diagonal;
    rpc_ stop_absolute;
    rpc_ stop_relative;
    bool remove_dependencies;
    bool find_basis_by_transpose;
    bool affine;
    bool allow_singular;
    bool perturb_to_make_definite;
    bool get_norm_residual;
    bool check_basis;
    bool space_critical;
    bool deallocate_error_fatal;
    char symmetric_linear_solver[31];
    char definite_linear_solver[31];
    char unsymmetric_linear_solver[31];
    char prefix[31];
    struct sls_control_type sls_control;
    struct uls_control_type uls_control;
};

/* Seconds on the optimality equations: CPU time, then (clock_) elapsed time. */
struct sbls_time_type {
    rpc_ total;
    rpc_ form;
    rpc_ factorize;
    rpc_ apply;
    rpc_ clock_total;
    rpc_ clock_form;
    rpc_ clock_factorize;
    rpc_ clock_apply;
};

/* What the solver for the optimality equations did. */
struct sbls_inform_type {
    ipc_ status;
    ipc_ alloc_status;
    char bad_alloc[81];
    ipc_ sort_status;
    int64_t factorization_integer;
    int64_t factorization_real;
    ipc_ preconditioner;
    ipc_ factorization;
    ipc_ d_plus;
    ipc_ rank;
    bool rank_def;
    bool perturbed;
    ipc_ iter_pcg;
    rpc_ norm_residual;
    bool alternative;
    struct sbls_time_type time;
    struct sls_inform_type sls_inform;
    struct uls_inform_type uls_inform;
};

/* Controls of iterative refinement. */
struct ir_control_type {
    bool f_indexing;
    ipc_ error;
    ipc_ out;
    ipc_ print_level;
    ipc_ itref_max;
    rpc_ acceptable_residual_relative;
    rpc_ acceptable_residual_absolute;
    rpc_ required_residual_relative;
    bool record_residuals;
    bool space_critical;
    bool deallocate_error_fatal;
    char prefix[31];
};

/* What iterative refinement achieved. */
struct ir_inform_type {
    ipc_ status;
    ipc_ alloc_status;
    char bad_alloc[81];
    rpc_ norm_initial_residual;
    rpc_ norm_final_residual;
};

/* The state of the factor updates. */
struct scu_inform_type {
    ipc_ status;
    ipc_ alloc_status;
    ipc_ inertia[3];
};

#undef CRO_BY_BUILD
#undef CRO_RESERVED
#undef CRO_RESERVED_WORDS
#undef CRO_WORD_4
#undef CRO_WORD_8
#undef CRO_WORD_16

#endif
