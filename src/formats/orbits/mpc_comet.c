#include "formats/orbits/mpc_comet.h"

#include "formats/orbits/fixed.h"
#include "formats/orbits/stated.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"

enum { DAY_POINT = 25, LINE_SIZE = 176 }; /* the column of the first decimal point; room up to the name */

static const ap_fixed_field PACKED = {"designation", 1, 12}, YEAR = {"year", 15, 18},
                            MONTH = {"month", 20, 21}, DAY = {"day", 23, 29}, PASSAGE = {"tp", 15, 29},
                            EPOCH = {"epoch", 82, 89}, READABLE = {"designation", 103, 158};

static const struct {
    int element;
    ap_fixed_field field;
} elements[] = {{AP_PERIAPSIS, {"q", 31, 39}},
                {AP_ECCENTRICITY, {"e", 42, 49}},
                {AP_ARGUMENT, {"peri", 52, 59}},
                {AP_NODE, {"node", 62, 69}},
                {AP_INCLINATION, {"i", 72, 79}}};

enum { ELEMENTS = sizeof elements / sizeof *elements };

/* From the year to the point of q, where 9 is a digit and ? a digit, a sign or a space. */
static const char pattern[] = "???9 ?9 ?9.9??? ?9.9";

/* Where the year starts, or NULL. */
static const char *find_year(const char *line, size_t length) {
    const char *point = memchr(line, '.', length);
    size_t before = DAY_POINT - YEAR.first, indent = strspn(line, " ");
    if (!point || (size_t)(point - line) < before || (size_t)(point - line) >= DAY_POINT + indent)
        return NULL;
    const char *year = point - before;
    if (length < (size_t)(year - line) + sizeof pattern - 1)
        return NULL;
    for (size_t i = 0; pattern[i]; i++) {
        char c = year[i];
        if (!(pattern[i] == '9'   ? ap_is_digit(c)
              : pattern[i] == '?' ? ap_is_digit(c) || c == ' ' || c == '-'
                                  : c == pattern[i]))
            return NULL;
    }
    /* The type of orbit is a letter, in column 5. */
    return year - line >= 10 && ap_is_letter(year[-10]) && year[-1] == ' ' ? year : NULL;
}

bool ap_is_comet_line(const char *line, size_t length) { return find_year(line, length) != NULL; }

static bool state_times(const ap_fixed_line *c, ap_orbit_need need, ap_stated *stated) {
    char buffer[AP_FIXED_SIZE];
    double year, month, day, date;
    if (need >= AP_NEED_MOTION) {
        if (!ap_fixed_number(c, YEAR, &year) || !ap_fixed_number(c, MONTH, &month) ||
            !ap_fixed_number(c, DAY, &day))
            return false;
        if (!ap_julian_date(year, month, day, &date))
            return ap_fixed_refuse(c, PASSAGE, "bad-value", "is not a date");
        ap_state(stated, AP_PASSAGE, date);
    }
    /* An unperturbed orbit has no epoch. */
    if (!*ap_fixed_cut(c, EPOCH, buffer))
        return true;
    if (!ap_fixed_reaches(c, EPOCH, "the epoch") || !ap_fixed_number(c, EPOCH, &day))
        return false;
    if (!ap_julian_date_of_digits(day, &date))
        return ap_fixed_refuse(c, EPOCH, "bad-value", "is not a date");
    ap_state(stated, AP_EPOCH, date);
    return true;
}

void ap_read_comet_line(ap_text *text, const char *line, size_t length, const ap_orbit_sink *sink) {
    char aligned[LINE_SIZE], buffer[AP_FIXED_SIZE];
    size_t before = (size_t)(find_year(line, length) - line), wanted = YEAR.first - 1;
    size_t lost = before < wanted ? wanted - before : 0;
    memset(aligned, ' ', lost);
    ap_copy_text(aligned + lost, sizeof aligned - lost, line + before + lost - wanted);
    ap_fixed_line c = {text, aligned, strlen(aligned)};
    ap_stated stated = {0};
    if (!ap_fixed_reaches(&c, elements[ELEMENTS - 1].field, "a comet's orbit"))
        return;
    for (int i = 0; i < ELEMENTS; i++) {
        double value;
        if (!ap_fixed_number(&c, elements[i].field, &value))
            return;
        ap_state(&stated, elements[i].element, value);
    }
    if (!state_times(&c, sink->need, &stated))
        return;
    if (ap_text_unterminated(text) && c.length < READABLE.last)
        ap_text_warn_cut_off(text, ap_text_line_number(text), READABLE.name);
    const char *id = ap_fixed_cut(&c, READABLE, buffer);
    ap_stated_deliver(text, &stated, *id ? id : ap_fixed_cut(&c, PACKED, buffer), "",
                      ap_text_line_number(text), sink);
}
