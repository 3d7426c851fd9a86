! The C interface for Fortran 2008, in double precision with default integers. Compile this file
! with your program and link with -lcro. The C headers document each argument.
!
! Set f_indexing in the controls or the options, so that indices and pointers count from 1.
module cro
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: cro_control_type, cro_time_type, cro_inform_type, cro_vertex_options, cro_vertex_result
  public :: cro_initialize, cro_read_specfile, cro_crossover_solution, cro_terminate
  public :: cro_find_vertex

  type, bind(c) :: cro_control_type
    logical(c_bool) :: f_indexing
    integer(c_int) :: error, out, print_level, max_schur_complement
    real(c_double) :: infinity, feasibility_tolerance
    logical(c_bool) :: check_io, refine_solution, space_critical, deallocate_error_fatal
    character(kind=c_char) :: symmetric_linear_solver(31), unsymmetric_linear_solver(31), prefix(31)
    integer(c_int64_t) :: nested(841) ! the solvers' controls, which a specification file can set
  end type

  type, bind(c) :: cro_time_type
    real(c_float) :: total, analyse, factorize, solve
    real(c_double) :: clock_total, clock_analyse, clock_factorize, clock_solve
  end type

  type, bind(c) :: cro_inform_type
    integer(c_int) :: status, alloc_status
    character(kind=c_char) :: bad_alloc(81)
    integer(c_int) :: dependent
    type(cro_time_type) :: time
    integer(c_int64_t) :: nested(1462) ! the solvers' records
  end type

  ! Set the size of each of these two to its c_sizeof.
  type, bind(c) :: cro_vertex_options
    integer(c_size_t) :: size = 0
    real(c_double) :: tolerance = 0, time_limit = 0
    integer(c_int64_t) :: iteration_limit = 0
    real(c_double) :: infinity = 0
    integer(c_int32_t) :: f_indexing = 0, y_unknown = 0, z_unknown = 0
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
    type(c_ptr) :: certificate_y = c_null_ptr, certificate_z = c_null_ptr
    type(c_ptr) :: feasible_x = c_null_ptr, ray = c_null_ptr
    integer(c_int64_t) :: threads = 0, x_unknown = 0
    type(c_ptr) :: last_x = c_null_ptr
    integer(c_int64_t) :: no_presolve = 0
  end type

  type, bind(c) :: cro_vertex_result
    integer(c_size_t) :: size = 0
    integer(c_int64_t) :: status
    character(kind=c_char) :: message(256)
    real(c_double) :: objective, primal_error, dual_error, complementarity_error
    real(c_double) :: start_objective, start_primal_error, start_dual_error
    real(c_double) :: start_complementarity_error
    integer(c_int64_t) :: dependent, pinned, interior_steps, newton_steps
    integer(c_int64_t) :: dual_pushes, primal_pushes, cleanup_steps, factorizations
    real(c_double) :: total_seconds, setup_seconds, interior_seconds, newton_seconds, basis_seconds
    real(c_double) :: dual_push_seconds, primal_push_seconds, cleanup_seconds, verify_seconds
    real(c_double) :: error_bound, adjusted
    integer(c_int64_t) :: adjusted_cause, adjusted_row, adjusted_variable, adjusted_other_variable
    character(kind=c_char) :: route(256)
  end type

  interface
    subroutine cro_initialize(data, control, status) bind(c)
      import
      type(c_ptr), intent(out) :: data
      type(cro_control_type), intent(out) :: control
      integer(c_int), intent(out) :: status
    end subroutine

    ! The name ends with c_null_char.
    subroutine cro_read_specfile(control, specfile) bind(c)
      import
      type(cro_control_type), intent(inout) :: control
      character(kind=c_char), intent(in) :: specfile(*)
    end subroutine

    subroutine cro_crossover_solution(data, control, inform, n, m, m_equal, &
        h_ne, H_val, H_col, H_ptr, a_ne, A_val, A_col, A_ptr, g, c_l, c_u, x_l, x_u, &
        x, c, y, z, x_stat, c_stat) bind(c)
      import
      type(c_ptr), intent(inout) :: data
      type(cro_control_type), intent(inout) :: control
      type(cro_inform_type), intent(inout) :: inform
      integer(c_int), value :: n, m, m_equal, h_ne, a_ne
      integer(c_int), intent(in) :: H_col(*), H_ptr(*), A_col(*), A_ptr(*)
      real(c_double), intent(in) :: H_val(*), A_val(*), g(*), c_l(*), c_u(*), x_l(*), x_u(*)
      real(c_double), intent(inout) :: x(*), c(*), y(*), z(*)
      integer(c_int), intent(inout) :: x_stat(*), c_stat(*)
    end subroutine

    subroutine cro_terminate(data, control, inform) bind(c)
      import
      type(c_ptr), intent(inout) :: data
      type(cro_control_type), intent(inout) :: control
      type(cro_inform_type), intent(inout) :: inform
    end subroutine

    integer(c_int) function cro_find_vertex(data, options, result, n, m, &
        h_ne, H_val, H_col, H_ptr, a_ne, A_val, A_col, A_ptr, g, c_l, c_u, x_l, x_u, &
        x, c, y, z, x_stat, c_stat, x_pinned) bind(c)
      import
      type(c_ptr), intent(inout) :: data
      type(cro_vertex_options), intent(in) :: options
      type(cro_vertex_result), intent(inout) :: result
      integer(c_int), value :: n, m, h_ne, a_ne
      integer(c_int), intent(in) :: H_col(*), H_ptr(*), A_col(*), A_ptr(*)
      real(c_double), intent(in) :: H_val(*), A_val(*), g(*), c_l(*), c_u(*), x_l(*), x_u(*)
      real(c_double), intent(inout) :: x(*), c(*), y(*), z(*)
      integer(c_int), intent(inout) :: x_stat(*), c_stat(*), x_pinned(*)
    end function
  end interface
end module
