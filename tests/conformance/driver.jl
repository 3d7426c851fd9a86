# The same as driver.c, from Julia, through `ccall` and the standard library alone. One process
# serves any number of cases, since Julia takes a second to start.
using Libdl

# The structs are long, so only their first members are declared, in buffers of the whole size.
const CONTROL_BYTES, INFORM_BYTES = 6872, 11840
const Name = NTuple{31,UInt8}

struct ControlHead
    f_indexing::Bool
    error::Cint
    out::Cint
    print_level::Cint
    max_schur_complement::Cint
    infinity::Cdouble
    feasibility_tolerance::Cdouble
    check_io::Bool
    refine_solution::Bool
    space_critical::Bool
    deallocate_error_fatal::Bool
    symmetric_linear_solver::Name
    unsymmetric_linear_solver::Name
end

struct InformHead
    status::Cint
    alloc_status::Cint
    bad_alloc::NTuple{81,UInt8}
    dependent::Cint
end

const REALS = (:H_val, :A_val, :g, :c_l, :c_u, :x_l, :x_u, :x, :c, :y, :z)
const INTEGERS = (:x_stat, :c_stat, :H_col, :H_ptr, :A_col, :A_ptr)

buffer(bytes) = zeros(UInt64, bytes ÷ 8)
next_number() = parse(Float64, readline())
next_array(T) = T[next_number() for _ in 1:Int(next_number())]
address(array) = isempty(array) ? C_NULL : pointer(array)

function set!(control, member, value)
    place = Base.fieldindex(ControlHead, member)
    T = fieldtype(ControlHead, place)
    GC.@preserve control unsafe_store!(Ptr{T}(pointer(control) + fieldoffset(ControlHead, place)), value)
end

function read_controls!(control)
    for member in (:f_indexing, :check_io, :refine_solution)
        set!(control, member, next_number() != 0)
    end
    set!(control, :infinity, next_number())
    for member in (:symmetric_linear_solver, :unsymmetric_linear_solver)
        name = readline()
        name == "-" || set!(control, member, Tuple(codeunits(rpad(name, 30) * "\0")))
    end
end

function run_case(library)
    data, status = Ref{Ptr{Cvoid}}(), Ref{Cint}()
    control, inform = buffer(CONTROL_BYTES), buffer(INFORM_BYTES)
    @ccall $(dlsym(library, :cro_initialize))(data::Ptr{Ptr{Cvoid}}, control::Ptr{UInt64}, status::Ptr{Cint})::Cvoid
    read_controls!(control)
    m_equal = Cint(next_number())
    reals = NamedTuple{REALS}([next_array(Cdouble) for _ in REALS])
    integers = NamedTuple{INTEGERS}([next_array(Cint) for _ in INTEGERS])
    r, i = map(address, reals), map(address, integers)
    GC.@preserve reals integers @ccall $(dlsym(library, :cro_crossover_solution))(
        data::Ptr{Ptr{Cvoid}}, control::Ptr{UInt64}, inform::Ptr{UInt64},
        length(reals.g)::Cint, length(reals.c)::Cint, m_equal::Cint,
        length(reals.H_val)::Cint, r.H_val::Ptr{Cdouble}, i.H_col::Ptr{Cint}, i.H_ptr::Ptr{Cint},
        length(reals.A_val)::Cint, r.A_val::Ptr{Cdouble}, i.A_col::Ptr{Cint}, i.A_ptr::Ptr{Cint},
        r.g::Ptr{Cdouble}, r.c_l::Ptr{Cdouble}, r.c_u::Ptr{Cdouble},
        r.x_l::Ptr{Cdouble}, r.x_u::Ptr{Cdouble},
        r.x::Ptr{Cdouble}, r.c::Ptr{Cdouble}, r.y::Ptr{Cdouble}, r.z::Ptr{Cdouble},
        i.x_stat::Ptr{Cint}, i.c_stat::Ptr{Cint})::Cvoid
    head = GC.@preserve inform unsafe_load(Ptr{InformHead}(pointer(inform)))
    point = [reals.x; reals.c; reals.y; reals.z; integers.x_stat; integers.c_stat]
    println("\nRESULT ", head.status, " ", head.dependent, " ", join(point, " "))
    @ccall $(dlsym(library, :cro_terminate))(data::Ptr{Ptr{Cvoid}}, control::Ptr{UInt64}, inform::Ptr{UInt64})::Cvoid
end

library = dlopen(only(ARGS))
while !eof(stdin)
    run_case(library)
end
