#include "report/terminal/view.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report/terminal/layout.h"
#include "report/terminal/text.h"

enum { MOST_ROWS = 1000, STREAM_BYTES = 1 << 18, MARK_WIDTH = 2, CODE_SIZE = 40, LINE_SIZE = 256 };

static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

struct ap_view {
    ap_sink *sink;
    const ap_results *results;
    ap_held held;
    bool sort_asked;
    int verdict; /* the place of that column, or -1 */
    size_t above, undecided, set_aside;
    const char *why_aside;

    ap_layout layout; /* with no columns until the headings are written */
    size_t code_count;
    char codes[sizeof letters - 1][CODE_SIZE];  /* that each letter stands for */
    char counts[LINE_SIZE], extreme[LINE_SIZE]; /* the two parts of the summary */
};

AP_FORMAT(2) static void append(char line[LINE_SIZE], const char *format, ...) {
    size_t used = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + used, LINE_SIZE - used, format, arguments);
    va_end(arguments);
}

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

ap_view *ap_view_open(ap_sink *sink, const ap_results *results, const ap_order *asked) {
    ap_view *view = ap_job_allocate(ap_sink_job(sink), 1, sizeof *view);
    if (!view)
        return NULL;
    view->sink = sink, view->results = results, view->sort_asked = asked->count > 0, view->verdict = -1;
    view->held = (ap_held){ap_sink_job(sink), view->sort_asked ? *asked : ap_order_declared(results),
                           view->sort_asked ? 0 : MOST_ROWS, .most_mebibytes = AP_SORT_MEBIBYTES};
    for (size_t place = 0; place < results->table.column_count; place++)
        if (strcmp(results->columns[place]->name, "verdict") == 0)
            view->verdict = (int)place;
    return view;
}

static char letter_of(ap_view *view, const char *code, size_t length) {
    char name[CODE_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)length, code);
    size_t i = 0;
    while (i < view->code_count && strcmp(view->codes[i], name) != 0)
        i++;
    if (i == sizeof view->codes / sizeof *view->codes)
        return '+';
    if (i == view->code_count)
        memcpy(view->codes[view->code_count++], name, strlen(name) + 1);
    return letters[i];
}

static const char *letters_of(ap_view *view, const char *codes, char room[AP_NUMBER_SIZE]) {
    size_t count = 0;
    for (size_t length; *codes && count + 1 < AP_NUMBER_SIZE; codes += length + (codes[length] == ';')) {
        length = strcspn(codes, ";");
        room[count++] = letter_of(view, codes, length);
    }
    room[count] = '\0';
    return room;
}

static const char *text_of(ap_view *view, const ap_shown_column *shown, const ap_cell *cells,
                           char room[AP_NUMBER_SIZE]) {
    const ap_result_column *column = ap_results_column(view->results, shown->place);
    if (!cells)
        return shown->lettered ? AP_LETTERS_HEADING : column->about.name;
    const char *text = ap_shown_text(column, &cells[shown->place], view->layout.brief, room);
    return shown->lettered ? letters_of(view, text, room) : text;
}

static ap_style style_of(const ap_cell *verdict) {
    return verdict->kind == AP_CELL_TEXT ? ap_verdict_style(verdict->text) : AP_UNSTYLED;
}

/* The headings, for NULL cells. */
static void write_row(ap_view *view, const ap_cell *cells) {
    bool judged = view->verdict >= 0;
    ap_style style = !cells ? AP_HEADING : judged ? style_of(&cells[view->verdict]) : AP_UNSTYLED;
    ap_start_style(view->sink, style);
    if (judged)
        ap_sink_text(view->sink, style == AP_ALARM ? "! " : style == AP_CAUTION ? "? " : "  ");
    size_t owed = 0; /* spaces, written only if text follows them */
    for (size_t i = 0; i < view->layout.count; i++) {
        const ap_shown_column *shown = &view->layout.columns[i];
        char room[AP_NUMBER_SIZE];
        const char *text = text_of(view, shown, cells, room);
        if (*text) {
            ap_write_spaces(view->sink, owed);
            owed = 0;
        }
        bool is_name =
            !shown->lettered && ap_may_shorten(ap_results_column(view->results, shown->place), text);
        size_t width = ap_write_shortened(view->sink, text, is_name ? shown->width : SIZE_MAX);
        owed += AP_COLUMN_GAP + (width < shown->width ? shown->width - width : 0);
    }
    ap_end_style(view->sink, style);
    ap_sink_text(view->sink, "\n");
}

static void write_held(ap_view *view, bool more_to_come) {
    const ap_held *held = &view->held;
    if (view->layout.count == 0) {
        size_t width = ap_sink_display(view->sink).width, marks = view->verdict >= 0 ? MARK_WIDTH : 0;
        size_t keys = view->sort_asked ? held->order.count : held->order.count > 0;
        view->layout =
            ap_layout_of(view->results, held, keys, more_to_come, width > marks ? width - marks : 0);
        write_row(view, NULL);
    }
    for (size_t i = 0; i < held->count; i++)
        write_row(view, held->rows[i]->cells);
}

static const ap_result_column *first_key(const ap_view *view) {
    return ap_results_column(view->results, view->held.order.keys[0].place);
}

static const char *first_end(const ap_view *view) {
    return view->held.order.keys[0].descending ? "highest" : "least";
}

void ap_view_put(ap_view *view) {
    ap_held *held = &view->held;
    if (view->verdict >= 0) {
        ap_style style = style_of(ap_results_cell(view->results, (size_t)view->verdict));
        view->above += style == AP_ALARM, view->undecided += style == AP_CAUTION;
    }
    if (view->results->set_aside)
        view->set_aside++, view->why_aside = view->results->set_aside;
    ap_held_add(held, view->results);
    if (held->order.count == 0 && (view->layout.count > 0 || held->bytes > STREAM_BYTES)) {
        write_held(view, true);
        ap_held_clear(held);
    } else if (held->order.count > 0 && !view->sort_asked && held->added == MOST_ROWS + 1) {
        ap_job_note(held->job, "terms",
                    "the %d rows of %s %s will be shown at the end; a pipe or -o gets every row", MOST_ROWS,
                    first_end(view), first_key(view)->about.name);
    }
}

static void write_line(const ap_view *view, const char *text) {
    ap_write_wrapped(view->sink, text, 0);
    ap_sink_text(view->sink, "\n");
}

static void write_legend(const ap_view *view) {
    static const char label[] = AP_LETTERS_HEADING ":";
    char legend[sizeof view->codes + 4 * sizeof letters];
    size_t used = 0;
    for (size_t i = 0; i < view->code_count; i++)
        used += (size_t)snprintf(legend + used, sizeof legend - used, "%s%c=%s", i ? "  " : "", letters[i],
                                 view->codes[i]);
    ap_sink_print(view->sink, "%s ", label);
    ap_write_wrapped(view->sink, legend, sizeof label);
    ap_sink_text(view->sink, "\n");
}

static void write_omissions(const ap_view *view, size_t rows) {
    size_t columns = view->layout.left_out;
    char line[LINE_SIZE] = "Not shown:";
    if (rows)
        append(line, " %zu row%s%s", rows, plural(rows), columns ? " and" : "");
    if (columns)
        append(line, " %zu column%s", columns, plural(columns));
    append(line, ". For all, add | less -S or --format csv.");
    write_line(view, line);
}

static void sum_up(ap_view *view) {
    const ap_results *results = view->results;
    const ap_held *held = &view->held;
    size_t count = held->added;
    if (results->has_own_summary || (count == 1 && view->verdict < 0 && !results->nouns[0]))
        return;
    const char *noun = results->nouns[count != 1];
    append(view->counts, "%zu %s", count, noun ? noun : count == 1 ? "row" : "rows");
    if (view->verdict >= 0)
        append(view->counts, ": %zu above %g%s", view->above, results->threshold, view->above ? " (!)" : "");
    if (view->undecided)
        append(view->counts, ", %zu undecided (?)", view->undecided);
    if (view->set_aside)
        append(view->counts, ", %zu of them %s", view->set_aside, view->why_aside);
    if (view->sort_asked || held->order.count == 0 || held->count == 0 || held->rows[0]->goes_last)
        return;
    char room[AP_NUMBER_SIZE];
    const char *value = ap_shown_text(first_key(view), &held->rows[0]->cells[held->order.keys[0].place],
                                      view->layout.brief, room);
    if (*value)
        append(view->extreme, "; %s %s %s", first_end(view), first_key(view)->about.name, value);
}

const char *ap_view_end(ap_view *view) {
    ap_held *held = &view->held;
    ap_held_sort(held);
    if (held->count > 0)
        write_held(view, false);
    size_t rows_left_out = held->order.count > 0 ? held->added - held->count : 0;
    if (view->code_count || rows_left_out || view->layout.left_out)
        ap_sink_text(view->sink, "\n");
    if (view->code_count)
        write_legend(view);
    if (rows_left_out || view->layout.left_out)
        write_omissions(view, rows_left_out);
    if (held->added > 0 || !held->job->refused)
        sum_up(view);
    ap_held_clear(held);
    ap_sink_flush(view->sink);
    return view->counts;
}

void ap_view_write_summary(const ap_view *view, size_t refusals) {
    if (!*view->counts)
        return;
    char line[LINE_SIZE] = "";
    append(line, "%s", view->counts);
    if (refusals)
        append(line, "; %zu refusal%s", refusals, plural(refusals));
    if (strlen(line) + strlen(view->extreme) <= ap_sink_display(view->sink).width)
        append(line, "%s", view->extreme);
    ap_style style = view->above ? AP_ALARM : view->undecided || refusals ? AP_CAUTION : AP_HEADING;
    ap_start_style(view->sink, style);
    ap_write_wrapped(view->sink, line, 0);
    ap_end_style(view->sink, style);
    ap_sink_text(view->sink, "\n");
}

void ap_view_free(ap_view *view) {
    if (view)
        ap_held_clear(&view->held);
    free(view);
}
