#include "formats/orbits/jpl_elements.h"

#include "formats/orbits/fixed.h"
#include "formats/orbits/stated.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"

enum { HEADER_SIZE = 256 };

/* The MJD of the epoch, and the time of perihelion as YYYYMMDD.DDDDD. */
static const char *const headings[AP_ELEMENTS] = {
    [AP_AXIS] = "a",     [AP_ECCENTRICITY] = "e", [AP_PERIAPSIS] = "q", [AP_INCLINATION] = "i",
    [AP_NODE] = "Node",  [AP_ARGUMENT] = "w",     [AP_EPOCH] = "Epoch", [AP_MEAN_ANOMALY] = "M",
    [AP_PASSAGE] = "Tp", [AP_MAGNITUDE] = "H"};

/* A field with no name is absent. Only numbered asteroids have a name apart from their id. */
typedef struct {
    ap_fixed_field id, name, of[AP_ELEMENTS];
} layout;

static bool is_ruler(const char *line, size_t length) {
    return length > 40 && strspn(line, "- ") == length && memchr(line, '-', length);
}

/* Each run of dashes is a field, which the words above it name. */
static bool fit_layout(const char *header, size_t header_length, const char *ruler, layout *fields) {
    const ap_fixed_line above = {NULL, header, header_length};
    *fields = (layout){0};
    for (size_t at = strspn(ruler, " "), width; ruler[at] == '-';
         at += width + strspn(ruler + at + width, " ")) {
        char buffer[AP_FIXED_SIZE];
        if ((width = strspn(ruler + at, "-")) >= AP_FIXED_SIZE)
            return false;
        ap_fixed_field field = {"designation", at + 1, at + width};
        const char *heading = ap_fixed_cut(&above, field, buffer);
        if (!fields->id.name)
            fields->id = field;
        else if (ap_same(heading, "Name"))
            fields->name = field;
        else
            for (int i = 0; i < AP_ELEMENTS; i++)
                if (headings[i] && ap_same(heading, headings[i]))
                    fields->of[i] = (ap_fixed_field){headings[i], field.first, field.last};
    }
    return fields->of[AP_EPOCH].name && fields->of[AP_ARGUMENT].name && fields->of[AP_NODE].name;
}

/* The header of ELEMENTS.NUMBR starts with a space, which a paste may lose. */
static bool find_layout(const char *header, size_t length, const char *ruler, layout *fields) {
    char indented[HEADER_SIZE] = " ";
    if (fit_layout(header, length, ruler, fields))
        return true;
    if (length + 2 > HEADER_SIZE)
        return false;
    memcpy(indented + 1, header, length);
    return fit_layout(indented, length + 1, ruler, fields);
}

/* The ruler is the next line of the text that holds this one. */
static bool starts_table(const char *line, size_t length) {
    layout fields;
    const char *next = line + length + (line[length] == '\n');
    return is_ruler(next, strcspn(next, "\n")) && find_layout(line, length, next, &fields);
}

bool ap_jpl_elements_detect(ap_text *text) { return ap_some_line(text, starts_table); }

/* A number that is too wide for its field takes up the space beside it, so the whole word is read. */
static bool state_field(const ap_fixed_line *c, ap_fixed_field field, ap_written *element) {
    char buffer[AP_FIXED_SIZE];
    if (!ap_fixed_reaches(c, field, "this field"))
        return false;
    ap_fixed_field word = field;
    while (word.first > 1 && c->line[word.first - 1] != ' ' && c->line[word.first - 2] != ' ')
        word.first--;
    while (word.last < c->length && c->line[word.last - 1] != ' ' && c->line[word.last] != ' ')
        word.last++;
    if (word.first + 1 < field.first || word.last > field.last + 2 ||
        word.last - word.first + 1 >= AP_FIXED_SIZE)
        return ap_fixed_refuse(c, field, "syntax", "runs over its columns");
    return ap_state_digits(c->text, ap_text_line_number(c->text), field.name, ap_fixed_cut(c, word, buffer),
                           element);
}

static void read_row(const ap_fixed_line *c, const layout *fields, const ap_orbit_sink *sink) {
    ap_stated stated = {0};
    ap_written *of = stated.of;
    for (int i = 0; i < AP_ELEMENTS; i++)
        if (fields->of[i].name && ap_element_needed(i, sink->need) && !state_field(c, fields->of[i], &of[i]))
            return;
    of[AP_EPOCH].value += AP_MJD_ORIGIN;
    if (of[AP_PASSAGE].given && !ap_julian_date_of_digits(of[AP_PASSAGE].value, &of[AP_PASSAGE].value)) {
        ap_fixed_refuse(c, fields->of[AP_PASSAGE], "bad-value", "is not a date such as 20230913.25");
        return;
    }
    char id[AP_FIXED_SIZE], name[AP_FIXED_SIZE];
    ap_stated_deliver(c->text, &stated, ap_fixed_cut(c, fields->id, id),
                      fields->name.name ? ap_fixed_cut(c, fields->name, name) : "",
                      ap_text_line_number(c->text), sink);
}

/* Files may follow one another, each under its own header. */
void ap_jpl_elements_read(ap_text *text, const ap_orbit_sink *sink) {
    layout fields;
    bool started = false;
    char header[HEADER_SIZE] = "";
    for (char *line; (line = ap_text_line(text, NULL));) {
        ap_fixed_line c = {text, line, ap_make_plain(line)};
        const char *word = ap_skip_space(line);
        if (!*word || *word == '#')
            continue;
        if (is_ruler(line, c.length)) {
            layout next;
            if (find_layout(header, strlen(header), line, &next))
                fields = next, started = true;
        } else if (!started || ap_after(word, "Num ") || ap_after(word, "Designation ")) {
            started = false;
            ap_copy_text(header, sizeof header, line);
            ap_refuse_stray_record(text, line, "a table under JPL's header and ruler");
        } else {
            read_row(&c, &fields, sink);
        }
    }
}
