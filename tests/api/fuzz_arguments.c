/* libFuzzer: a planted problem, edited at will, through either entry point. The lengths of the
 * arrays stay honest. A success must be right, and a failure must change nothing. */
#include "kept.h"

typedef struct {
    const uint8_t *at, *end;
} Input;

static int next_byte(Input *input) {
    return input->at < input->end ? *input->at++ : 0;
}

static rpc_ next_real(Input *input, rpc_ old) {
    const int kind = next_byte(input), small = next_byte(input) - 128;
    unsigned char raw[sizeof old];
    switch (kind % 8) {
    case 0:
        for (size_t k = 0; k < sizeof raw; k++)
            raw[k] = (unsigned char)next_byte(input);
        memcpy(&old, raw, sizeof old);
        return old;
    case 1:
        return small < 0 ? -INFINITY : INFINITY;
    case 2:
        return old * (rpc_)ldexp(1, small * (kind < 128 ? 1 : 8) / 2);
    case 3:
        return old + (rpc_)ldexp(small, -kind / 4);
    default:
        return (rpc_)small / 16;
    }
}

static ipc_ next_integer(Input *input) {
    const int kind = next_byte(input);
    return kind < 250 ? kind % (MOST + 3) - 2 : (kind % 2 ? INT32_MAX : INT32_MIN);
}

static void edit_case(Case *p, Input *input) {
    rpc_ *reals[] = {p->H_val, p->A_val, p->g,    p->c_l,  p->c_u, p->x_l,
                     p->x_u,   p->at.x,  p->at.c, p->at.y, p->at.z};
    ipc_ *integers[] = {p->H_col, p->A_col, p->H_ptr, p->A_ptr, p->at.x_stat, p->at.c_stat};
    while (input->at < input->end) {
        const int array = next_byte(input) % 18, place = next_byte(input);
        if (array < 11) {
            rpc_ *entry = &reals[array][array < 2 ? place : place % MOST];
            *entry = next_real(input, *entry);
        } else if (array < 17) {
            integers[array - 11][array < 13 ? place : place % MOST] = next_integer(input);
        } else {
            p->m_equal = next_integer(input);
        }
    }
}

/* The edits become an update of the planted problem's vertex, and the questions follow. */
static void fuzz_kept_vertex(Case *edited, int seed, int first_call) {
    struct cro_vertex *vertex;
    Answers answers;
    Case planted;
    plant_case(&planted, (uint64_t)seed);
    if (keep(&vertex, NULL, edited) != 0)
        CHECK(cross_over(NULL, NULL, NULL, &planted) == 0 && keep(&vertex, NULL, &planted) == 0);
    for (int call = 0; call < KEPT_CALLS; call++) {
        const int which = (first_call + call) % KEPT_CALLS;
        const Solution given = edited->at;
        if (call_kept(vertex, which, edited, &answers) != 0)
            CHECK(same_bytes(&edited->at, &given, offsetof(Solution, x_stat)));
        else if (which == UPDATE_ALL)
            check_optimality(edited, ACCURACY);
    }
    cro_vertex_destroy(vertex);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Input input = {bytes, bytes + size};
    const int flags = next_byte(&input), seed = next_byte(&input);
    Case p;
    plant_case(&p, (uint64_t)seed);
    edit_case(&p, &input);
    if (flags >= 192) {
        fuzz_kept_vertex(&p, seed, flags);
        return 0;
    }
    Solution given;
    memcpy(&given, &p.at, sizeof given);

    void *data;
    struct cro_control_type control;
    struct cro_inform_type inform;
    ipc_ status;
    cro_initialize(&data, &control, &status);
    control.check_io = flags & 2;
    control.refine_solution = flags & 4;
    Solution proof = {.y = {0}};
    const struct cro_vertex_options options = {.size = sizeof options,
                                               .y_unknown = flags & 2,
                                               .z_unknown = flags & 4,
                                               .x_unknown = (flags & 24) == 24,
                                               .certificate_y = proof.y,
                                               .certificate_z = proof.z,
                                               .feasible_x = proof.x,
                                               .ray = proof.c};
    const int outcome =
        flags & 1 ? cross_over(&data, &options, NULL, &p) : reduce(&data, &control, &inform, &p);
    if (outcome == CRO_UNBOUNDED)
        check_unboundedness(&p, proof.x, proof.c);
    if (outcome == CRO_INFEASIBLE && strstr(cro_last_message(&data), "problem is infeasible"))
        check_infeasibility(&p, proof.y, proof.z);
    if (outcome != 0)
        CHECK(same_bytes(&p.at, &given, sizeof given) && cro_last_message(&data)[0] != '\0');
    else if (flags & 1)
        check_optimality(&p, ACCURACY);
    else if (!control.refine_solution)
        check_reduction(&p, &given, ACCURACY + (double)control.feasibility_tolerance);
    cro_terminate(&data, &control, &inform);
    return 0;
}
