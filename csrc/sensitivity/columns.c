#include "sensitivity/columns.h"

Columns columns_create(Basis *basis) {
    Columns columns = {basis, vector_create(basis->run, basis->m), NULL};
    columns.residual = NEW_ZEROED(basis->run, Real, basis->m);
    return columns;
}

static inline void add_to_equation(Columns *columns, Int i, Real term) {
    if (columns->terms.value[i] == 0)
        vector_append(&columns->terms, i, (Real)DBL_MIN);
    columns->terms.value[i] += real_abs(term);
    columns->residual[i] += term;
}

static void add_to_equations(Columns *columns, Int k, Real rate) {
    const Basis *basis = columns->basis;
    if (k >= basis->n)
        add_to_equation(columns, k - basis->n, -rate);
    else
        FOR_ENTRIES (e, basis->columns, k)
            add_to_equation(columns, basis->columns->index[e], basis->columns->value[e] * rate);
}

const Vector *checked_column(Columns *columns, Int variable) {
    tableau_column(columns->basis, variable);
    Vector *column = &columns->basis->column;
    Real largest = 1;
    for (Int e = 0; e < column->count; e++)
        largest = real_max(largest, real_abs(column->value[column->index[e]]));
    add_to_equations(columns, variable, -1);
    Int kept = 0;
    for (Int e = 0; e < column->count; e++) {
        const Int k = column->index[e];
        if (real_abs(column->value[k]) > ENTRY_TOLERANCE * largest)
            add_to_equations(columns, column->index[kept++] = k, column->value[k]);
        else
            column->value[k] = 0;
    }
    column->count = kept;
    bool met = true;
    for (Int e = 0; e < columns->terms.count; e++) {
        const Int i = columns->terms.index[e];
        met &= real_abs(columns->residual[i]) <= RANK_TOLERANCE * columns->terms.value[i];
        columns->residual[i] = 0;
    }
    run_work(columns->basis->run, 4 * (int64_t)columns->terms.count);
    vector_clear(&columns->terms);
    return met ? column : NULL;
}
