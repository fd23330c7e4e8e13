#include "formats/elements/tle_cells.h"

#include "formats/elements/catalog_number.h"
#include "formats/records/json_record.h"
#include "formats/text/ascii.h"

#define NAME_KEYS "NAME|SATNAME|SAT_NAME|SATELLITE_NAME|SATELLITENAME|SATELLITE|OBJECTNAME|HEADER"
#define LINE0_KEYS "TLE_LINE0|TLE_LINE_0|TLELINE0|TLE0|TLE_0|LINE0|LINE_0|TLE1_LINE0|TLE2_LINE0"

static bool is_one_of(const char *key, const char *keys) { return ap_is_among(key, strlen(key), keys); }

/* The start of the line of `text` on which `at` lies. */
static const char *line_start(const char *text, const char *at) {
    while (at > text && at[-1] != '\n')
        at--;
    return at;
}

static const char *first_line_in(const char *text, size_t *length) {
    const char *line = ap_tle_find_line(text, length);
    while (line && *ap_skip_space(line_start(text, line)) == '#')
        line = ap_tle_find_line(line + strcspn(line, "\n"), length);
    return line;
}

ap_tle_cell_form ap_tle_cells_detect(ap_text *text) {
    size_t size, length, quotes = 0;
    const char *sample = ap_text_peek(text, AP_TLE_SAMPLE, &size), *line = first_line_in(sample, &length);
    if (!line)
        return AP_TLE_NO_LINE;
    for (const char *at = sample; at < line; at++)
        quotes += *at == '"';
    if (quotes % 2 && line[length] == '\n')
        return AP_TLE_SET_TO_A_CELL;
    bool starts_row = ap_skip_space(line_start(sample, line)) == line;
    return starts_row && !strspn(line + length, ",;|\t") ? AP_TLE_LINE_ALONE : AP_TLE_LINE_TO_A_CELL;
}

/* Whether a key of the list comes, in quotes, before `end`. */
static bool has_key(const char *at, const char *end, const char *keys) {
    for (; (at = strchr(at, '"')) && at < end; at++)
        if (ap_is_among(at + 1, strcspn(at + 1, "\""), keys))
            return true;
    return false;
}

/* The key in the first "key": [{ */
static void find_list(const char *at, const char *end, char list[AP_TLE_KEY_SIZE]) {
    for (*list = '\0'; (at = strchr(at, '"')) && at < end; at++) {
        size_t length = strcspn(at + 1, "\"");
        const char *rest = at + 1 + length;
        for (const char *mark = "\":[{"; rest && *mark; mark++)
            rest = *rest == *mark ? ap_skip_space(rest + 1) : NULL;
        if (rest && length < AP_TLE_KEY_SIZE) {
            memcpy(list, at + 1, length);
            list[length] = '\0';
            return;
        }
    }
}

/* Whether the line is the value of a key among AP_TLE_FIRST_KEYS. */
static bool follows_first_key(const char *text, const char *line) {
    while (line > text && strchr("\": \t\n", line[-1]))
        line--;
    const char *key = line;
    while (key > text && key[-1] != '"')
        key--;
    return ap_is_among(key, (size_t)(line - key), AP_TLE_FIRST_KEYS);
}

/* Flat records are found by those keys, so a set under any other might be missed. */
static bool has_only_first_keys(const char *text, const char *line, size_t length) {
    for (; line; line = ap_tle_find_line(line + length, &length))
        if (*line == '1' && !follows_first_key(text, line))
            return false;
    return true;
}

bool ap_tle_cells_are_nested(ap_text *text, const char *other, char list[AP_TLE_KEY_SIZE]) {
    size_t size, length;
    const char *sample = ap_text_peek(text, AP_TLE_SAMPLE, &size), *line = first_line_in(sample, &length);
    if (!line || has_key(sample, sample + size, other) || has_only_first_keys(sample, line, length))
        return false;
    find_list(sample, line, list);
    return true;
}

bool ap_tle_cells_are_columns(ap_text *text) {
    size_t size, length;
    const char *sample = ap_text_peek(text, AP_TLE_SAMPLE, &size), *line = first_line_in(sample, &length);
    if (!line || !ap_json_starts_as_columns(sample))
        return false;
    char kind = *line;
    int run = 0;
    for (; line && *line == kind; line = ap_tle_find_line(line + length, &length))
        run++;
    /* A list of lines that has lost one goes on by turns. */
    const char *next = line ? ap_tle_find_line(line + length, &length) : NULL;
    return run > 1 && (line ? next && *next != kind : size >= AP_TLE_SAMPLE);
}

static void hand_on(ap_tle_cells *cells, const char *name) {
    bool reversed = cells->count == 2 && *cells->held[0].columns == '2'; /* keys have no order */
    ap_tle_name(&cells->tle.satellite, name);
    for (int i = 0; i < cells->count; i++) {
        char *columns = cells->held[i ^ reversed].columns;
        ap_tle_take_line(&cells->tle, columns, strlen(columns), cells->held[i ^ reversed].line);
    }
    ap_tle_start_over(&cells->tle);
    cells->count = 0;
    *cells->line0 = '\0';
}

static void hold(ap_tle_cells *cells, const char *columns, long line) {
    if (cells->count == 2 || (cells->count == 1 && *cells->held[0].columns == *columns)) {
        hand_on(cells, cells->line0);
        cells->several = true;
    }
    if (cells->count == 0) {
        memcpy(cells->line0, cells->next0, sizeof cells->line0);
        *cells->next0 = '\0';
    }
    ap_copy_text(cells->held[cells->count].columns, sizeof cells->held[0].columns, columns);
    cells->held[cells->count++].line = line;
}

/* Takes one line of a value. Returns whether it is a line of elements. */
static bool take_line(ap_tle_cells *cells, const char *start, size_t length, bool may_name, long line) {
    char copy[2 * AP_TLE_WIDTH];
    size_t kept = length < sizeof copy ? length : sizeof copy - 1;
    memcpy(copy, start, kept);
    char *text = ap_trim(copy, copy + kept);
    bool has_elements = ap_tle_line_kind(text, ap_make_plain(text)) && strchr(text, '.');
    if (has_elements)
        hold(cells, text, line);
    else if (*text && (may_name || (text[0] == '0' && text[1] == ' ')))
        ap_copy_text(cells->next0, sizeof cells->next0, text);
    return has_elements;
}

/* A value has one line of elements, or several with any names between. Returns whether it has any. */
static bool take_value(ap_tle_cells *cells, const char *value, long line) {
    size_t length, found_length;
    bool has_breaks = strpbrk(value, "\r\n") != NULL, any = false;
    if (!has_breaks && (!ap_is_digit(*value) || value[1] != ' '))
        return false;
    const char *first = ap_tle_find_line(value, &length);
    if (first && !has_breaks && ap_tle_find_line(first + length, &found_length)) {
        for (; first; first = ap_tle_find_line(first + length, &length))
            take_line(cells, first, length, false, line);
        return true;
    }
    for (; *value; value += length, value += strspn(value, "\r\n")) {
        length = strcspn(value, "\r\n");
        any = take_line(cells, value, length, first != NULL, line) || any;
    }
    return any;
}

void ap_tle_cells_take(ap_tle_cells *cells, const char *key, const ap_pair *pair) {
    if (!*pair->value && !cells->any_empty)
        cells->any_empty = is_one_of(key, AP_TLE_FIRST_KEYS "|" AP_TLE_SET_KEYS);
    if (!*pair->value || strcmp(key, "COMMENT") == 0 || take_value(cells, pair->value, pair->line))
        return;
    if (is_one_of(key, LINE0_KEYS)) {
        ap_copy_text(cells->next0, sizeof cells->next0, pair->value);
    } else if (!*cells->name && is_one_of(key, NAME_KEYS)) {
        ap_copy_text(cells->name, sizeof cells->name, pair->value);
    } else if (!cells->bad_line && is_one_of(key, AP_TLE_FIRST_KEYS "|" AP_TLE_SET_KEYS)) {
        cells->bad_line = pair->line;
    }
}

static void compare_ids(const ap_tle_cells *cells, uint32_t stated) {
    char digits[6] = "";
    uint32_t id;
    memcpy(digits, cells->held[0].columns + 2, 5);
    if (ap_parse_catalog_number(digits, &id) && id != stated)
        ap_text_warn(cells->tle.text, cells->held[0].line, "inconsistent", "NORAD_CAT_ID",
                     "NORAD_CAT_ID is %u, but the TLE is of object %u; the TLE's number is used", stated, id);
}

void ap_tle_cells_finish(ap_tle_cells *cells, const char *name, const uint32_t *id) {
    if (cells->count == 0) {
        ap_text_refuse(cells->tle.text, cells->bad_line, "syntax", NULL,
                       "this should be a line of a TLE, which starts with 1 or 2 and has fixed columns");
        return;
    }
    if (id && !cells->several)
        compare_ids(cells, *id);
    const char *const names[] = {name, cells->name, cells->line0, cells->next0};
    int best = 0;
    while (best < 3 && !*names[best])
        best++;
    hand_on(cells, cells->several ? cells->line0 : names[best]);
}
