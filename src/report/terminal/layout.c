#include "report/terminal/layout.h"

#include <string.h>

#include "report/terminal/text.h"

enum {
    SHORTEST_NAME = 10,
    LONGEST_SHORT_NAME = 24,
    NUMBER_TRIMMINGS = 6 /* a sign, a point and an exponent such as e-10 */
};

/* A column's widths: as a pipe has it, in the brief form, and at the least. */
typedef struct {
    size_t full, brief, least;
    bool filled, needed, lettered;
    size_t given; /* 0 while it is left out */
} candidate;

typedef struct {
    const ap_results *results;
    size_t count;
    candidate of[AP_MOST_COLUMNS];
    long room; /* the columns of the terminal that are still free */
    bool brief;
} fitting;

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }
static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static int shown_digits(const ap_result_column *column, bool brief) {
    return brief && column->brief_digits ? column->brief_digits : column->digits;
}

const char *ap_shown_text(const ap_result_column *column, const ap_cell *cell, bool brief,
                          char room[AP_NUMBER_SIZE]) {
    const char *text = ap_cell_text(cell, shown_digits(column, brief), room);
    const char *point = brief && column->is_time && strlen(text) < AP_NUMBER_SIZE ? strchr(text, '.') : NULL;
    if (!point)
        return text;
    const char *zone = point + 1 + strspn(point + 1, "0123456789");
    memcpy(room, text, (size_t)(point - text));
    memcpy(room + (point - text), zone, strlen(zone) + 1);
    return room;
}

bool ap_may_shorten(const ap_result_column *column, const char *text) {
    return column->about.type == APPULSE_COLUMN_TEXT && !column->is_time && !ap_is_decimal(text);
}

static size_t count_codes(const char *codes) {
    size_t count = *codes != '\0';
    for (; *codes; codes++)
        count += *codes == ';';
    return count;
}

static candidate measure(const ap_results *results, const ap_held *held, size_t place, bool more_to_come) {
    const ap_result_column *column = ap_results_column(results, place);
    bool has_codes = strcmp(column->about.name, "warnings") == 0;
    size_t heading = strlen(column->about.name);
    candidate c = {heading, heading, has_codes ? strlen(AP_LETTERS_HEADING) : heading, .lettered = has_codes};
    for (size_t i = 0; i < held->count; i++) {
        const ap_cell *cell = &held->rows[i]->cells[place];
        char room[AP_NUMBER_SIZE];
        c.filled = c.filled || !ap_cell_is_empty(cell);
        c.full = larger(c.full, ap_text_width(ap_shown_text(column, cell, false, room)));
        const char *text = ap_shown_text(column, cell, true, room);
        size_t width = ap_text_width(text);
        c.brief = larger(c.brief, width);
        if (has_codes)
            width = count_codes(text);
        else if (width > SHORTEST_NAME && ap_may_shorten(column, text))
            width = larger(SHORTEST_NAME, smaller(width / 3, LONGEST_SHORT_NAME));
        c.least = larger(c.least, width);
    }
    if (more_to_come && column->about.type == APPULSE_COLUMN_NUMBER) {
        c.full = larger(c.full, (size_t)shown_digits(column, false) + NUMBER_TRIMMINGS);
        c.least = c.brief = larger(c.brief, (size_t)shown_digits(column, true) + NUMBER_TRIMMINGS);
    } else if (more_to_come && !has_codes) {
        c.full = larger(c.full, SHORTEST_NAME);
        c.brief = larger(c.brief, SHORTEST_NAME);
        c.least = larger(c.least, SHORTEST_NAME);
    }
    c.filled = c.filled || more_to_come;
    c.needed = c.filled && (has_codes || column->priority == 1);
    return c;
}

/* Whether the columns of priority 1 say of each row which one it is. */
static bool rows_are_named(const ap_results *results, const ap_held *held) {
    for (size_t i = 0; i < held->count; i++) {
        bool named = false;
        for (size_t place = 0; place < results->table.column_count; place++) {
            const ap_result_column *column = ap_results_column(results, place);
            named = named || (column->priority == 1 && column->about.type != APPULSE_COLUMN_NUMBER &&
                              !ap_cell_is_empty(&held->rows[i]->cells[place]));
        }
        if (!named)
            return false;
    }
    return true;
}

static const ap_result_column *column_at(const fitting *f, size_t place) {
    return ap_results_column(f->results, place);
}

static size_t widest(const fitting *f, const candidate *c) { return f->brief ? c->brief : c->full; }
static size_t narrowest(const fitting *f, const candidate *c) { return f->brief ? c->least : c->full; }

static void admit(fitting *f, candidate *c) {
    c->given = narrowest(f, c);
    f->room -= (long)(c->given + AP_COLUMN_GAP);
}

static bool is_waiting(const candidate *c) { return c->filled && !c->given; }

/* Columns of one priority, such as the two bounds, are shown together or not at all. */
static void admit_priority(fitting *f, int priority) {
    size_t wanted = 0;
    for (size_t i = 0; i < f->count; i++)
        if (is_waiting(&f->of[i]) && column_at(f, i)->priority == priority)
            wanted += narrowest(f, &f->of[i]) + AP_COLUMN_GAP;
    bool fit = (long)wanted <= f->room;
    for (size_t i = 0; fit && i < f->count; i++)
        if (is_waiting(&f->of[i]) && column_at(f, i)->priority == priority)
            admit(f, &f->of[i]);
}

/* From left to right, until one does not fit. */
static void admit_others(fitting *f) {
    for (size_t i = 0; i < f->count; i++) {
        if (!is_waiting(&f->of[i]) || column_at(f, i)->priority || column_at(f, i)->detail)
            continue;
        if ((long)(narrowest(f, &f->of[i]) + AP_COLUMN_GAP) > f->room)
            return;
        admit(f, &f->of[i]);
    }
}

/* The shortened columns share the free room evenly. */
static void widen_names(fitting *f) {
    for (bool any = true; any;) {
        any = false;
        for (candidate *c = f->of; c < f->of + f->count && f->room > 0; c++)
            if (c->given && !c->lettered && c->given < widest(f, c))
                c->given++, f->room--, any = true;
    }
}

static void spell_out_codes(fitting *f) {
    for (candidate *c = f->of; c < f->of + f->count; c++) {
        if (c->given && c->lettered && (long)(c->full - c->given) <= f->room) {
            f->room -= (long)(c->full - c->given);
            c->given = c->full, c->lettered = false;
        }
    }
}

static void fit(fitting *f, bool has_priorities) {
    size_t whole = 0;
    for (size_t i = 0; i < f->count; i++)
        if (f->of[i].needed || (f->of[i].filled && !column_at(f, i)->detail))
            whole += f->of[i].full + AP_COLUMN_GAP;
    f->brief = (long)whole > f->room;
    for (size_t i = 0; i < f->count; i++)
        if (f->of[i].needed || (!f->brief && f->of[i].filled && !column_at(f, i)->detail))
            admit(f, &f->of[i]);
    for (int priority = 2; priority <= AP_LAST_PRIORITY; priority++) {
        if (priority >= AP_SPARE && has_priorities)
            widen_names(f);
        admit_priority(f, priority);
    }
    admit_others(f);
    widen_names(f);
}

ap_layout ap_layout_of(const ap_results *results, const ap_held *held, size_t sort_keys, bool more_to_come,
                       size_t width) {
    fitting f = {results, results->table.column_count, .room = (long)(width + AP_COLUMN_GAP)};
    bool has_priorities = false;
    for (size_t i = 0; i < f.count; i++) {
        f.of[i] = measure(results, held, i, more_to_come);
        has_priorities = has_priorities || column_at(&f, i)->priority;
    }
    for (size_t k = 0; k < sort_keys; k++)
        f.of[held->order.keys[k].place].needed = true;
    f.of[0].needed = f.of[0].needed || !rows_are_named(results, held);
    f.of[1].needed = f.of[1].needed || !has_priorities;
    fit(&f, has_priorities);
    if (!more_to_come)
        spell_out_codes(&f);

    ap_layout layout = {.brief = f.brief};
    for (int leading = 1; leading >= 0; leading--)
        for (size_t i = 0; i < f.count; i++)
            if (f.of[i].given && column_at(&f, i)->leads == leading)
                layout.columns[layout.count++] = (ap_shown_column){i, f.of[i].given, f.of[i].lettered};
    for (size_t i = 0; i < f.count; i++)
        layout.left_out += is_waiting(&f.of[i]) && !column_at(&f, i)->detail;
    return layout;
}
