! The full crossover from Fortran. It prints the sizes of the types, and then the result.
program vertex
  use, intrinsic :: iso_c_binding
  use cro
  implicit none
  type(c_ptr) :: data
  type(cro_control_type) :: control
  type(cro_inform_type) :: inform
  type(cro_vertex_options) :: options
  type(cro_vertex_result) :: result
  real(c_double) :: x(2) = [0.99d0, 0.01d0], c(1), y(1) = 0, z(2) = 0
  integer(c_int) :: status, x_stat(2), c_stat(1), x_pinned(2)

  print '(*(i0, 1x))', c_sizeof(control), c_sizeof(inform), c_sizeof(options), c_sizeof(result)
  call cro_initialize(data, control, status)
  options = cro_vertex_options(size=c_sizeof(options), f_indexing=1)
  result%size = c_sizeof(result)
  status = cro_find_vertex(data, options, result, 2, 1, 2, [2d0, 6d0], [1, 2], [1, 2, 3], &
    2, [1d0, 1d0], [1, 2], [1, 3], [-2d0, 0d0], [1d0], [1d0], [0d0, 0d0], [1d20, 1d20], &
    x, c, y, z, x_stat, c_stat, x_pinned)
  print '(i0, 3(1x, f4.1), 2(1x, i0))', status, result%objective, x, x_stat
  call cro_terminate(data, control, inform)
end program
