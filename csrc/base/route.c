#include "base/route.h"

static void append_to_route(Route *route, const char *text) {
    static const char CUT_SHORT[] = "...";
    const size_t most = ROUTE_SIZE - sizeof CUT_SHORT, length = strlen(text);
    if (route->length > most)
        return;
    const bool fits = route->length + length <= most;
    memcpy(route->text + route->length, fits ? text : CUT_SHORT,
           fits ? length + 1 : sizeof CUT_SHORT);
    route->length = fits ? route->length + length : ROUTE_SIZE;
}

void route_add_step(Route *route, const char *name) {
    if (route->last_step && strcmp(route->last_step, name) == 0)
        return;
    if (route->length > 0)
        append_to_route(route, route->last_step ? ", " : "; ");
    append_to_route(route, name);
    route->last_step = name;
}

void route_end_attempt(Route *route, Outcome outcome) {
    static const char *const words[] = {
        [OUTCOME_DONE] = ": done",         [OUTCOME_OVER_BUDGET] = ": over budget",
        [OUTCOME_RAY] = ": found a ray",   [OUTCOME_STALLED] = ": stalled",
        [OUTCOME_SINGULAR] = ": singular", [OUTCOME_UNVERIFIED] = ": not verified"};
    append_to_route(route, words[outcome]);
    route->last_step = NULL;
}
