! The same as driver.c, from Fortran and linked in the usual way. Indices count from 1.
program driver
  use, intrinsic :: iso_c_binding
  use cro
  implicit none
  type :: numbers
    real(c_double), allocatable :: r(:)
    integer(c_int), allocatable :: i(:)
  end type
  integer, parameter :: H_val = 1, A_val = 2, g = 3, c_l = 4, c_u = 5, x_l = 6, x_u = 7, x = 8, &
    c = 9, y = 10, z = 11, x_stat = 12, c_stat = 13, H_col = 14, H_ptr = 15, A_col = 16, A_ptr = 17
  type(numbers) :: a(A_ptr)
  type(c_ptr) :: data
  type(cro_control_type) :: control
  type(cro_inform_type) :: inform
  integer(c_int) :: status, m_equal, k, e

  call cro_initialize(data, control, status)
  control%f_indexing = next_number() /= 0
  control%check_io = next_number() /= 0
  control%refine_solution = next_number() /= 0
  control%infinity = next_number()
  call read_name(control%symmetric_linear_solver)
  call read_name(control%unsymmetric_linear_solver)
  m_equal = int(next_number())
  do k = 1, A_ptr
    e = int(next_number())
    allocate (a(k)%r(e))
    do e = 1, size(a(k)%r)
      a(k)%r(e) = next_number()
    end do
    if (k >= x_stat) a(k)%i = int(a(k)%r)
    if (k >= H_col .and. .not. control%f_indexing) a(k)%i = a(k)%i + 1
  end do
  control%f_indexing = .true.
  ! Fortran has no NULL array, so a matrix without entries still gets its pointers.
  if (size(a(H_ptr)%i) == 0) a(H_ptr)%i = [(1, e=0, size(a(g)%r))]
  if (size(a(A_ptr)%i) == 0) a(A_ptr)%i = [(1, e=0, size(a(c)%r))]

  call cro_crossover_solution(data, control, inform, size(a(g)%r), size(a(c)%r), m_equal, &
    size(a(H_val)%r), a(H_val)%r, a(H_col)%i, a(H_ptr)%i, &
    size(a(A_val)%r), a(A_val)%r, a(A_col)%i, a(A_ptr)%i, &
    a(g)%r, a(c_l)%r, a(c_u)%r, a(x_l)%r, a(x_u)%r, &
    a(x)%r, a(c)%r, a(y)%r, a(z)%r, a(x_stat)%i, a(c_stat)%i)
  write (*, '(/, a, 2(1x, i0), *(1x, es26.17e3))') 'RESULT', inform%status, inform%dependent, &
    (a(k)%r, k=x, z), (real(a(k)%i, c_double), k=x_stat, c_stat)
  call cro_terminate(data, control, inform)

contains

  real(c_double) function next_number()
    read (*, *) next_number
  end function

  subroutine read_name(name)
    character(kind=c_char), intent(inout) :: name(31)
    character(len=31) :: word
    read (*, '(a)') word
    if (word /= '-') name = transfer(word, name)
  end subroutine
end program
