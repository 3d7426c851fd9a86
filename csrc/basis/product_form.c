#include "basis/product_form.h"

ProductForm product_form_create(Run *run, Int variables, Int most_exchanges) {
    ProductForm form = {.run = run, .vectors = sparse_create(run, most_exchanges, variables, 0)};
    form.vectors.lines = 0;
    form.exchange_of = NEW(run, Int, variables);
    form.due = NEW(run, Int, most_exchanges + 1);
    FILL_WITH_NONE(form.exchange_of, variables);
    return form;
}

void product_form_add(ProductForm *form, const Vector *rates, Int pushed, Real own_rate,
                      Int other) {
    Sparse *vectors = &form->vectors;
    const Int first = sparse_entries(vectors);
    form->exchange_of[other] = vectors->lines;
    vectors->start[++vectors->lines] = first;
    if (first / ENTRIES_PER_VARIABLE > vectors->width)
        return;
    if (rates->count > form->capacity - first) {
        const int64_t capacity = 2 * (int64_t)first + rates->count;
        RESIZE(form->run, vectors->index, capacity);
        RESIZE(form->run, vectors->value, capacity);
        form->capacity = (Int)capacity;
    }
    const Real inverse = 1 / rates->value[other];
    Real largest = 0;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        vectors->index[first + e] = k == other ? pushed : k;
        vectors->value[first + e] = (k == other ? own_rate : rates->value[k]) * inverse;
        largest = real_max(largest, real_abs(vectors->value[first + e]));
    }
    if (largest <= MOST_AMPLIFICATION)
        vectors->start[vectors->lines] += rates->count;
    run_work(form->run, rates->count);
}

/* Moves the variable of the earliest exchange to the end of the list. */
static void put_earliest_last(const ProductForm *form, Int count) {
    Int *due = form->due, earliest = count - 1;
    for (Int k = 0; k < count - 1; k++)
        if (form->exchange_of[due[k]] < form->exchange_of[due[earliest]])
            earliest = k;
    const Int variable = due[earliest];
    due[earliest] = due[count - 1];
    due[count - 1] = variable;
}

/* Returns the new length of the list of those due. A tiny number keeps a sum that cancels listed
 * once. */
static Int subtract_exchange(const ProductForm *form, Int exchange, Real multiple, Vector *rates,
                             Int due) {
    const Sparse *vectors = &form->vectors;
    FOR_ENTRIES (e, vectors, exchange) {
        const Int k = vectors->index[e];
        if (rates->value[k] == 0) {
            rates->index[rates->count++] = k;
            if (form->exchange_of[k] != NONE)
                form->due[due++] = k;
        }
        const Real next = rates->value[k] - multiple * vectors->value[e];
        rates->value[k] = next != 0 ? next : (Real)DBL_MIN;
    }
    return due;
}

static void drop_small_rates(Vector *rates, Real drop_tolerance) {
    Int kept = 0;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        if (real_abs(rates->value[k]) > drop_tolerance)
            rates->index[kept++] = k;
        else
            rates->value[k] = 0;
    }
    rates->count = kept;
}

bool product_form_apply(ProductForm *form, Vector *rates, Real drop_tolerance, int64_t allowed) {
    Int due = 0;
    for (Int e = 0; e < rates->count; e++)
        if (form->exchange_of[rates->index[e]] != NONE)
            form->due[due++] = rates->index[e];
    if (due == 0)
        return true;
    int64_t work = 0;
    while (due > 0) {
        put_earliest_last(form, due);
        const Int variable = form->due[due - 1], exchange = form->exchange_of[variable];
        const Int length = line_length(&form->vectors, exchange);
        const Real multiple = rates->value[variable];
        const bool counts = real_abs(multiple) > drop_tolerance;
        work += due;
        if (counts && (length == 0 || work + length > allowed))
            break;
        due--;
        rates->value[variable] = 0; /* for good: no later vector has it */
        if (counts) {
            due = subtract_exchange(form, exchange, multiple, rates, due);
            work += length;
        }
    }
    drop_small_rates(rates, drop_tolerance);
    form->work += work + rates->count;
    run_work(form->run, work + rates->count);
    return due == 0;
}
