# minimise (x1 - 2)^2 + (x2 - 2)^2 subject to x1 + x2 <= 2, stated twice, and x >= 0.
#
#     julia vertex.jl "$(python -c 'import cro_py; print(cro_py.library_path())')"
using Libdl

# The first members of cro_vertex_options. A struct states its own size, so the rest may be left out.
Base.@kwdef struct Options
    size::Csize_t = sizeof(Options)
    tolerance::Cdouble = 0
    time_limit::Cdouble = 0
    iteration_limit::Int64 = 0
    infinity::Cdouble = 0
    f_indexing::Int32 = 1  # indices count from 1, as Julia's do
    y_unknown::Int32 = 1
    z_unknown::Int32 = 1
end

# H's lower triangle and A, by rows.
H_val, H_col, H_ptr = [2.0, 2], Cint[1, 2], Cint[1, 2, 3]
A_val, A_col, A_ptr = [1.0, 1, 3, 3], Cint[1, 2, 1, 2], Cint[1, 3, 5]
g, c_l, c_u, x_l, x_u = [-4.0, -4], [-Inf, -Inf], [2.0, 6], [0.0, 0], [Inf, Inf]

x = [0.9998, 1.0001]  # what a solver might return
c, y, z, x_stat, c_stat = zeros(2), zeros(2), zeros(2), zeros(Cint, 2), zeros(Cint, 2)

status = @ccall $(dlsym(dlopen(only(ARGS)), :cro_find_vertex))(
    C_NULL::Ptr{Cvoid}, Options()::Ref{Options}, C_NULL::Ptr{Cvoid}, 2::Cint, 2::Cint,
    length(H_val)::Cint, H_val::Ptr{Cdouble}, H_col::Ptr{Cint}, H_ptr::Ptr{Cint},
    length(A_val)::Cint, A_val::Ptr{Cdouble}, A_col::Ptr{Cint}, A_ptr::Ptr{Cint},
    g::Ptr{Cdouble}, c_l::Ptr{Cdouble}, c_u::Ptr{Cdouble}, x_l::Ptr{Cdouble}, x_u::Ptr{Cdouble},
    x::Ptr{Cdouble}, c::Ptr{Cdouble}, y::Ptr{Cdouble}, z::Ptr{Cdouble},
    x_stat::Ptr{Cint}, c_stat::Ptr{Cint}, C_NULL::Ptr{Cint})::Cint
status == 0 || error("cro_find_vertex returned $status")
println("x = $x, with $(count(==(2), c_stat)) dependent row")
