#include "formats/orbits/oef.h"

#include "formats/orbits/stated.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"

enum { NAME_SIZE = 80, COORDINATES = 6, NO_MAGNITUDE = -9 };

typedef enum { KEP, COM, COT, EQU, CAR, KINDS } kind;

static const char *const kind_names[KINDS] = {"KEP", "COM", "COT", "EQU", "CAR"};

typedef struct {
    ap_text *text;
    const ap_orbit_sink *sink;
    /* From the header. */
    bool one_line, equatorial, frame_known;
    kind listed;
    bool shares_epoch; /* then a record of one line has none of its own */
    ap_written epoch;
    /* The record in hand, which starts on `line` if that is not 0. */
    long line;
    bool refused, has_elements;
    char name[NAME_SIZE];
    ap_stated stated;
} reading;

/* What follows "key =" at the start of a line, or NULL. */
static const char *value_of(const char *line, const char *key) {
    const char *rest = ap_after(line + strspn(line, " \t"), key);
    rest = rest ? rest + strspn(rest, " \t") : NULL;
    return rest && *rest == '=' ? rest + 1 + strspn(rest + 1, " \t'\"") : NULL;
}

static bool names_format(const char *line, size_t length) {
    const char *value = length ? value_of(line, "format") : NULL;
    return value && ap_after(value, "OEF");
}

bool ap_oef_detect(ap_text *text) { return ap_some_line(text, names_format); }

/* Ends the next word with a NUL, and moves past it. A word in quotes may hold spaces. */
static char *next_word(char **at) {
    char *word = *at + strspn(*at, " ");
    bool quoted = *word == '\'';
    word += quoted;
    char *end = word + strcspn(word, quoted ? "'" : " ");
    *at = end + (*end != '\0');
    return ap_trim(word, end);
}

static kind kind_of(const char *word) {
    kind k = KEP;
    while (k < KINDS && !ap_after(word, kind_names[k]))
        k++;
    return k;
}

static bool read_number(reading *r, char **at, const char *field, double *value) {
    ap_written number = {0};
    long line = ap_text_line_number(r->text);
    bool last = !strchr(*at + strspn(*at, " "), ' ');
    r->refused = r->refused || !ap_state_digits(r->text, line, field, next_word(at), &number);
    if (!r->refused && last && ap_text_unterminated(r->text))
        ap_text_warn_cut_off(r->text, line, field);
    *value = number.value;
    return !r->refused;
}

static void refuse(reading *r, const char *code, const char *field, const char *cause) {
    if (!r->refused)
        ap_text_refuse(r->text, ap_text_line_number(r->text), code, field, "%s: %s", r->name, cause);
    r->refused = true;
}

static void state_all(ap_stated *stated, int size, int place, const double x[COORDINATES]) {
    const int elements[COORDINATES] = {size, AP_ECCENTRICITY, AP_INCLINATION, AP_NODE, AP_ARGUMENT, place};
    for (int i = 0; i < COORDINATES; i++)
        ap_state(stated, elements[i], x[i]);
}

/* The equinoctial elements are a, e sin P, e cos P, tan(i/2) sin N, tan(i/2) cos N and the mean longitude,
 * where P and N are the longitudes of the perihelion and the node. */
static void state_equinoctial(ap_stated *stated, const double x[COORDINATES]) {
    double perihelion = atan2(x[1], x[2]) * (180 / M_PI), node = atan2(x[3], x[4]) * (180 / M_PI);
    double inclination = atan(hypot(x[3], x[4])) * (360 / M_PI);
    state_all(
        stated, AP_AXIS, AP_MEAN_ANOMALY,
        (const double[]){x[0], hypot(x[1], x[2]), inclination, node, perihelion - node, x[5] - perihelion});
}

static void state_cartesian(reading *r, const double x[COORDINATES]) {
    appulse_body b = {0};
    appulse_status status = appulse_body_from_state(x, x + 3, APPULSE_MU_SUN, 0, &b);
    const double degree = M_PI / 180;
    if (status != APPULSE_OK)
        refuse(r, status == APPULSE_OUT_OF_RANGE ? "open-orbit" : "bad-value", "CAR",
               "the position and velocity are not those of an ellipse");
    state_all(&r->stated, AP_AXIS, AP_MEAN_ANOMALY,
              (const double[]){b.orbit.a, b.orbit.e, b.orbit.i / degree, b.orbit.node / degree,
                               b.orbit.peri / degree, b.mean_anomaly / degree});
}

static void read_elements(reading *r, kind k, char **at) {
    double x[COORDINATES];
    if (r->has_elements)
        refuse(r, "repeated-field", kind_names[k], "the record has a second line of elements");
    r->has_elements = true;
    for (int i = 0; i < COORDINATES; i++)
        if (!read_number(r, at, kind_names[k], &x[i]))
            return;
    x[COORDINATES - 1] += k == COM ? AP_MJD_ORIGIN : 0;
    if (k == EQU)
        state_equinoctial(&r->stated, x);
    else if (k == CAR)
        state_cartesian(r, x);
    else
        state_all(&r->stated, k == KEP ? AP_AXIS : AP_PERIAPSIS,
                  k == KEP   ? AP_MEAN_ANOMALY
                  : k == COM ? AP_PASSAGE
                             : AP_TRUE_ANOMALY,
                  x);
}

static void read_epoch(reading *r, char **at, double origin) {
    double time;
    if (read_number(r, at, origin > 0 ? "MJD" : "JD", &time))
        ap_state(&r->stated, AP_EPOCH, time + origin);
}

/* TDT is the old name of TT, which is within 2 ms of TDB. */
static void read_scaled_epoch(reading *r, char **at, double origin) {
    read_epoch(r, at, origin);
    const char *scale = next_word(at);
    if (!r->refused && r->sink->need >= AP_NEED_MOTION && (ap_after(scale, "UT") || ap_same(scale, "TAI")))
        ap_text_warn(r->text, ap_text_line_number(r->text), "bad-value", "MJD",
                     "%s: the epoch is in %.8s, but is read as TT, which is about a minute ahead", r->name,
                     scale);
}

static void read_magnitude(reading *r, char **at) {
    double magnitude;
    if (r->sink->need >= AP_NEED_RADIUS && *ap_skip_space(*at) && read_number(r, at, "MAG", &magnitude) &&
        magnitude > NO_MAGNITUDE)
        ap_state(&r->stated, AP_MAGNITUDE, magnitude);
}

static void pass_mass(reading *r, char **at) {
    double mass;
    if (!r->refused && r->sink->need >= AP_NEED_RADIUS && ap_parse_number(next_word(at), &mass) && mass != 0)
        ap_text_warn(r->text, ap_text_line_number(r->text), "ignored", "MAS", "%s: the mass is not read",
                     r->name);
}

static void finish(reading *r) {
    bool whole = r->has_elements && r->stated.of[AP_EPOCH].given;
    if (r->line && !r->refused && whole)
        ap_stated_deliver(r->text, &r->stated, r->name, "", r->line, r->sink);
    else if (r->line && !r->refused)
        ap_text_refuse(r->text, r->line, "missing-field", r->has_elements ? "MJD" : "KEP",
                       "%s: the record has no %s", r->name,
                       r->has_elements ? "line MJD with its epoch" : "line KEP, EQU, COM, COT or CAR");
    r->line = 0;
}

static void begin(reading *r, const char *name) {
    finish(r);
    r->line = ap_text_line_number(r->text);
    r->refused = r->has_elements = false;
    r->stated = (ap_stated){.equatorial = r->equatorial};
    r->stated.of[AP_EPOCH] = r->epoch;
    ap_copy_text(r->name, sizeof r->name, name);
    if (!r->frame_known)
        refuse(r, "wrong-frame", "refsys", "the header's refsys must be ECLM J2000 or EQUM J2000");
}

/* Name, epoch, six elements, H, and more that is not needed. */
static void read_one_line(reading *r, char *at) {
    begin(r, next_word(&at));
    if (r->listed == KINDS) {
        refuse(r, "missing-field", "elem", "the header's elem must be KEP, EQU, COM, COT or CAR");
        return;
    }
    if (!r->shares_epoch)
        read_epoch(r, &at, AP_MJD_ORIGIN);
    read_elements(r, r->listed, &at);
    read_magnitude(r, &at);
    finish(r);
}

/* Whether a line starts with a keyword of three letters. The format indents those, but a paste may not. */
static bool has_keyword(const char *line) {
    static const char *const others[] = {"MJD ", "JD ",  "MAG ", "LSP ", "NGR ",
                                         "COV ", "COR ", "NOR ", "RMS ", "ATT "};
    const char *word = ap_skip_space(line);
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (ap_after(word, others[i]))
            return true;
    size_t length = strcspn(word, " ");
    return length == 3 && word[3] && (kind_of(word) < KINDS || (word > line && ap_is_letter(*word)));
}

/* A name starts a record, and each of its other lines has a keyword. */
static void read_keyed_line(reading *r, char *at) {
    if (!has_keyword(at)) {
        begin(r, ap_trim(at, at + strlen(at)));
        return;
    }
    if (!r->line) {
        begin(r, "a record");
        refuse(r, "missing-field", "name", "there is no line with its name");
    }
    const char *keyword = next_word(&at);
    if (kind_of(keyword) < KINDS)
        read_elements(r, kind_of(keyword), &at);
    else if (ap_same(keyword, "MJD") || ap_same(keyword, "JD"))
        read_scaled_epoch(r, &at, ap_same(keyword, "MJD") ? AP_MJD_ORIGIN : 0);
    else if (ap_same(keyword, "MAG"))
        read_magnitude(r, &at);
    else if (ap_same(keyword, "MAS"))
        pass_mass(r, &at);
    else if (ap_same(keyword, "CAL"))
        refuse(r, "bad-value", "CAL", "the epoch must be an MJD or a JD");
}

/* The epoch of every record that has none, such as MJD 60200 TDT. */
static void read_shared_epoch(reading *r, char *at) {
    at[strcspn(at, "'\"")] = '\0';
    const char *form = next_word(&at);
    r->shares_epoch = true, r->refused = false;
    r->stated = (ap_stated){0};
    ap_copy_text(r->name, sizeof r->name, "the header");
    if (ap_same(form, "MJD") || ap_same(form, "JD"))
        read_scaled_epoch(r, &at, ap_same(form, "MJD") ? AP_MJD_ORIGIN : 0);
    else
        refuse(r, "bad-value", "epoch", "the epoch must be an MJD or a JD");
    r->epoch = r->stated.of[AP_EPOCH];
}

/* A name may hold an equals sign too, as 2030AB=2031CD does, but it starts with no key. */
static bool is_header_line(const char *line) {
    const char *key = ap_skip_space(line), *end = key;
    while (ap_is_letter(*end) || *end == '_')
        end++;
    return end > key && *ap_skip_space(end) == '=';
}

static void read_header_line(reading *r, char *line) {
    const char *value;
    finish(r);
    if (value_of(line, "format")) {
        r->one_line = r->frame_known = r->shares_epoch = r->epoch.given = false, r->listed = KINDS;
    } else if ((value = value_of(line, "epoch"))) {
        read_shared_epoch(r, line + (value - line));
    } else if ((value = value_of(line, "rectype"))) {
        r->one_line = ap_after(value, "1L") != NULL;
    } else if ((value = value_of(line, "elem"))) {
        r->listed = kind_of(value);
    } else if ((value = value_of(line, "refsys"))) {
        r->equatorial = ap_after(value, "EQUM") != NULL;
        r->frame_known =
            (r->equatorial || ap_after(value, "ECLM")) && ap_after(ap_skip_space(value + 4), "J2000");
    }
}

/* Files may follow one another, each under its own header. */
void ap_oef_read(ap_text *text, const ap_orbit_sink *sink) {
    reading r = {.text = text, .sink = sink, .listed = KINDS};
    bool started = false;
    for (char *line; (line = ap_text_line(text, NULL));) {
        size_t length = ap_make_plain(line);
        line[strcspn(line, "!")] = '\0';
        const char *word = ap_skip_space(line);
        started = started || names_format(line, length);
        if (!*word || *word == '#' || ap_after(word, "END_OF_HEADER"))
            continue;
        if (!started)
            ap_refuse_stray_record(text, line, "the OEF file below it");
        else if (is_header_line(line))
            read_header_line(&r, line);
        else
            (r.one_line ? read_one_line : read_keyed_line)(&r, line);
    }
    finish(&r);
}
