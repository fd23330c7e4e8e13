/* Columns count from 1, as in the format. */
#include "formats/elements/tle.h"

#include <stdio.h>

#include "formats/elements/catalog_number.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"
#include "orbit/time.h"

enum { WIDTH = AP_TLE_WIDTH, FIRST_YEAR = 57 /* two-digit years run from 1957 to 2056 */ };

/* Where the spaces and points are, as far as the last field that is read. A _ stands for any character. */
static const char first_layout[] = "1 ______ ________ _____.________ __________ ________ ________";
static const char second_layout[] = "2 _____ ___.____ ___.____ _______ ___.____ ___.____ __.________";

/* A line of elements, padded with spaces. Only its first fault is reported. */
typedef struct {
    ap_text *text;
    long number;
    size_t length;
    bool refused;
    char columns[WIDTH + 1], field[WIDTH + 1];
} fixed_line;

static const char *field(fixed_line *c, int first, int last) {
    memcpy(c->field, c->columns + first - 1, (size_t)last + 1 - (size_t)first);
    return ap_trim(c->field, c->field + last + 1 - first);
}

/* `key` is what an OMM calls the field. */
static void refuse(fixed_line *c, int first, int last, const char *code, const char *key, const char *name,
                   const char *cause) {
    if (!c->refused)
        ap_text_refuse(c->text, c->number, code, key, "%s, in columns %d-%d, %s: \"%s\"", name, first, last,
                       cause, field(c, first, last));
    c->refused = true;
}

/* A line whose spaces were squeezed, or that lost a character, would otherwise read as other numbers. */
static void check_layout(fixed_line *c, const char *layout) {
    size_t needed = strlen(layout), i = 0;
    while (i < needed && i < c->length && (layout[i] == '_' || layout[i] == c->columns[i]))
        i++;
    if (i < needed && i < c->length)
        ap_text_refuse(c->text, c->number, "syntax", NULL,
                       "column %zu must hold %s; the fields of a TLE have fixed columns", i + 1,
                       layout[i] == '.' ? "a decimal point" : "a space");
    else if (i < needed)
        ap_text_refuse(c->text, c->number, "cut-off", NULL, "the line is cut off after %zu of its %d columns",
                       c->length, WIDTH);
    c->refused = i < needed;
}

static void check_sum(const fixed_line *c) {
    int sum = 0;
    for (int i = 0; i < WIDTH - 1; i++)
        sum += ap_is_digit(c->columns[i]) ? c->columns[i] - '0' : c->columns[i] == '-';
    char stated = c->columns[WIDTH - 1];
    if (!c->refused && stated != ' ' && stated != '0' + sum % 10)
        ap_text_warn(c->text, c->number, "checksum", NULL,
                     "the checksum is %c, but the line sums to %d; it is used as it stands", stated,
                     sum % 10);
}

static uint32_t catalog_number(fixed_line *c) {
    uint32_t id = 0;
    if (!ap_parse_catalog_number(field(c, 3, 7), &id))
        refuse(c, 3, 7, "bad-value", "NORAD_CAT_ID", "the catalogue number", "is neither digits nor Alpha-5");
    return id;
}

static double decimal(fixed_line *c, int first, int last, const char *key, const char *name) {
    const char *text = field(c, first, last);
    double value = 0;
    if (text[strspn(text, "+-.0123456789")] || !ap_parse_number(text, &value))
        refuse(c, first, last, "not-a-number", key, name, "is not a number");
    return value;
}

/* Reads an integer whose leading zeros may be blank. */
static double whole(fixed_line *c, int first, int last, const char *key, const char *name) {
    const char *text = field(c, first, last);
    double value = 0;
    if (c->columns[last - 1] == ' ' || text[strspn(text, "0123456789")] || !ap_parse_number(text, &value))
        refuse(c, first, last, "not-a-number", key, name, "must be digits");
    return value;
}

/* "-11606-4" is -0.11606e-4. Either sign may be blank or '+', and a two-digit exponent takes the column
 * of the mantissa's sign. */
static double drag_term(fixed_line *c, int first, int last) {
    const char *text = field(c, first, last), *digits = ap_skip_space(text + (*text == '-' || *text == '+'));
    int count = (int)strspn(digits, "0123456789");
    const char *sign = digits + count, *exponent = sign + (*sign != '\0');
    if (strspn(text, "0") == strlen(text))
        return 0;
    char number[32];
    snprintf(number, sizeof number, "%s0.%.*s%.*se%s%.2s", *text == '-' ? "-" : "", count < 5 ? 5 - count : 0,
             "00000", count < 5 ? count : 5, digits, *sign == '-' ? "-" : "", exponent);
    double value = 0;
    size_t places = strspn(exponent, "0123456789");
    if (count == 0 || count > 5 || !strchr("+- ", *sign) || places == 0 || places > 2 || exponent[places] ||
        !ap_parse_number(number, &value))
        refuse(c, first, last, "not-a-number", "BSTAR", "BSTAR", "is not a number such as 12345-4");
    return value;
}

static int full_year(int two_digits) { return two_digits + (two_digits < FIRST_YEAR ? 2000 : 1900); }

static void read_epoch(fixed_line *c, appulse_element_set *set) {
    int year = full_year((int)whole(c, 19, 20, "EPOCH", "the epoch's year"));
    double day = whole(c, 21, 23, "EPOCH", "the epoch's day");
    set->epoch_fraction = decimal(c, 24, 32, "EPOCH", "the epoch's fraction of a day");
    ap_time new_year = {0, 0};
    if (!ap_time_from_date(year, 1, 1, &new_year) || day > 366)
        refuse(c, 21, 23, "bad-value", "EPOCH", "the epoch's day", "is not a day of the year");
    set->epoch_day = (double)new_year.day + day - 1;
}

static void read_designator(fixed_line *c, ap_satellite *satellite) {
    const char *text = field(c, 10, 17);
    if (strspn(text, "0123456789") == 5)
        snprintf(satellite->designator, sizeof satellite->designator, "%d-%.3s%.3s",
                 full_year(10 * (text[0] - '0') + text[1] - '0'), text + 2, ap_skip_space(text + 5));
    for (char *at = satellite->designator; *at; at++)
        *at = (char)(*at & 0x80 ? '?' : ap_upper(*at));
}

static void read_first(fixed_line *c, ap_satellite *satellite) {
    check_layout(c, first_layout);
    satellite->id = catalog_number(c);
    satellite->line = c->number;
    read_designator(c, satellite);
    read_epoch(c, &satellite->set);
    satellite->set.bstar = drag_term(c, 54, 61);
    if (c->columns[61] != ' ' || !strchr(" 0123", c->columns[62]))
        refuse(c, 62, 63, "bad-value", "EPHEMERIS_TYPE", "the ephemeris type",
               "is not that of SGP4 (4 is SGP4-XP, another theory)");
    check_sum(c);
}

static void read_second(fixed_line *c, ap_satellite *satellite) {
    appulse_element_set *set = &satellite->set;
    check_layout(c, second_layout);
    if (catalog_number(c) != satellite->id)
        refuse(c, 3, 7, "bad-value", "NORAD_CAT_ID", "the catalogue number",
               "is not that of the line before");
    set->inclination = decimal(c, 9, 16, "INCLINATION", "the inclination");
    set->node = decimal(c, 18, 25, "RA_OF_ASC_NODE", "the node");
    set->eccentricity = whole(c, 27, 33, "ECCENTRICITY", "the eccentricity") / 1e7;
    set->perigee = decimal(c, 35, 42, "ARG_OF_PERICENTER", "the argument of perigee");
    set->mean_anomaly = decimal(c, 44, 51, "MEAN_ANOMALY", "the mean anomaly");
    set->mean_motion = decimal(c, 53, 63, "MEAN_MOTION", "the mean motion");
    check_sum(c);
}

int ap_tle_line_kind(const char *line, size_t length) {
    if (length < 7 || (*line != '1' && *line != '2') || !ap_is_space(line[1]))
        return 0;
    size_t digits = 0;
    for (size_t i = 2; i < length; i++)
        digits += ap_is_digit(line[i]);
    return digits >= 4 && 3 * digits >= length ? *line - '0' : 0;
}

static bool fits_layout(const char *text, const char *layout) {
    for (; *layout; text++, layout++)
        if (!*text || *text == '\n' || (*layout != '_' && *layout != *text))
            return false;
    return true;
}

const char *ap_tle_find_line(const char *text, size_t *length) {
    for (const char *at = text; (at = strpbrk(at, "12")); at++) {
        if (!fits_layout(at, *at == '1' ? first_layout : second_layout))
            continue;
        *length = 0;
        while (*length < WIDTH && !strchr("\"',;|<\\\t\n", at[*length]))
            ++*length;
        if (ap_tle_line_kind(at, *length))
            return at;
    }
    return NULL;
}

void ap_tle_name(ap_satellite *satellite, const char *line) {
    bool numbered = line[0] == '0' && (!line[1] || ap_is_space(line[1]));
    ap_copy_text(satellite->name, sizeof satellite->name, ap_skip_space(line + numbered));
}

void ap_tle_start_over(ap_tle *tle) {
    if (tle->waiting == AP_TLE_GOOD_FIRST)
        ap_text_refuse(tle->text, tle->satellite.line, "missing-field", NULL,
                       "object %u: line 2 of the element set is missing", tle->satellite.id);
    tle->satellite = (ap_satellite){0};
    tle->waiting = AP_TLE_NO_FIRST;
}

void ap_tle_take_line(ap_tle *tle, const char *line, size_t length, long number) {
    fixed_line c = {.text = tle->text, .number = number, .length = length};
    memset(c.columns, ' ', WIDTH);
    memcpy(c.columns, line, length < WIDTH ? length : WIDTH);
    if (*line == '1') {
        if (tle->waiting != AP_TLE_NO_FIRST)
            ap_tle_start_over(tle);
        read_first(&c, &tle->satellite);
        tle->waiting = c.refused ? AP_TLE_REFUSED_FIRST : AP_TLE_GOOD_FIRST;
        return;
    }
    if (tle->waiting == AP_TLE_NO_FIRST)
        ap_text_refuse(tle->text, c.number, "missing-field", NULL, "line 1 of the element set is missing");
    if (tle->waiting == AP_TLE_GOOD_FIRST) {
        read_second(&c, &tle->satellite);
        tle->satellite.file = ap_text_name(tle->text);
        if (!c.refused)
            ap_satellite_offer(tle->text, &tle->satellite, tle->sink);
    }
    tle->waiting = AP_TLE_NO_FIRST;
    ap_tle_start_over(tle);
}
