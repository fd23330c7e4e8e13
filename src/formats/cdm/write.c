#include "formats/cdm/write.h"

#include <float.h>
#include <stdio.h>

#include "formats/text/ascii.h"
#include "formats/text/decimal.h"
#include "orbit/vec3.h"

typedef struct {
    char *text;
    size_t length;
} buffer;

/* Every value has a bounded length, so a message fills at most half the buffer. */
static void put_line(buffer *p, const char *key, const char *value, const char *unit) {
    size_t room = AP_CDM_DRAFT_SIZE - p->length;
    int length = *value ? snprintf(p->text + p->length, room, "%-28s = %s%s\n", key, value, unit)
                        : snprintf(p->text + p->length, room, "%s\n", key);
    p->length += length >= 0 && (size_t)length < room ? (size_t)length : 0;
}

static void put_word(buffer *p, const char *key, const char *word) { put_line(p, key, word, ""); }

/* The standard allows a real at most 16 digits, with one or more on each side of the point, and just one
 * before it when there is an exponent. */
static void spell_real(char text[AP_NUMBER_SIZE], double value) {
    char digits[AP_NUMBER_SIZE];
    bool fixed = value == 0 || (fabs(value) >= 1 && fabs(value) < 1e14);
    snprintf(digits, sizeof digits, fixed ? "%#.16g" : "%.15E", value == 0 ? 0 : value);
    int end = (int)strcspn(digits, "E"), kept = end;
    while (digits[kept - 1] == '0' && digits[kept - 2] != '.')
        kept--;
    snprintf(text, AP_NUMBER_SIZE, "%.*s%.8s", kept, digits, digits + end);
}

static void put_number(buffer *p, const char *key, double value, const char *unit) {
    char digits[AP_NUMBER_SIZE];
    spell_real(digits, value);
    put_line(p, key, digits, unit);
}

static void put_time(buffer *p, const char *key, ap_time time) {
    char text[AP_TIME_TEXT_SIZE];
    ap_time_format(time, text);
    text[strcspn(text, "Z")] = '\0';
    put_word(p, key, text);
}

/* KVN allows only printable ASCII, and a reader would take square brackets for a unit. */
static void put_text(buffer *p, const char *key, const char *text) {
    char plain[96];
    size_t length = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at && length + 1 < sizeof plain; at++)
        if ((*at & 0xc0) != 0x80)
            plain[length++] = (char)(*at == '['               ? '('
                                     : *at == ']'             ? ')'
                                     : *at < ' ' || *at > '~' ? '?'
                                                              : *at);
    const char *trimmed = ap_trim(plain, plain + length);
    put_word(p, key, *trimmed ? trimmed : "UNKNOWN");
}

static void put_relative(buffer *p, const char *stem, vec3 gap, const vec3 axes[3], const char *unit) {
    for (int k = 0; k < 3; k++) {
        char key[32];
        snprintf(key, sizeof key, "%s_%c", stem, "RTN"[k]);
        put_number(p, key, vec3_dot(gap, axes[k]), unit);
    }
}

static void put_encounter(buffer *p, const ap_cdm_draft *draft) {
    const appulse_object *objects = draft->conjunction.objects;
    vec3 r = vec3_load(objects[0].position), v = vec3_load(objects[0].velocity), axes[3];
    vec3 miss = vec3_sub(vec3_load(objects[1].position), r),
         closing = vec3_sub(vec3_load(objects[1].velocity), v);
    vec3_rtn(r, v, axes);
    char digits[AP_NUMBER_SIZE], comment[AP_NUMBER_SIZE + 32];
    spell_real(digits, draft->conjunction.hbr);
    snprintf(comment, sizeof comment, "COMMENT HBR = %s [m]", digits);
    put_word(p, comment, "");
    double pc = draft->pc ? scalbln(draft->pc->mantissa.value, (long)draft->pc->exponent) : 0;
    if (draft->pc && pc < DBL_MIN) { /* a real of the standard is a double */
        ap_format_number(digits, draft->pc->mantissa.value, draft->pc->exponent, AP_ALL_DIGITS, AP_NEAREST);
        snprintf(comment, sizeof comment, "COMMENT The probability is %s", digits);
        put_word(p, comment, "");
        pc = 0;
    }
    put_time(p, "TCA", draft->tca);
    put_number(p, "MISS_DISTANCE", vec3_norm(miss), " [m]");
    put_number(p, "RELATIVE_SPEED", vec3_norm(closing), " [m/s]");
    put_relative(p, "RELATIVE_POSITION", miss, axes, " [m]");
    put_relative(p, "RELATIVE_VELOCITY", closing, axes, " [m/s]");
    if (!draft->pc)
        return;
    put_number(p, "COLLISION_PROBABILITY", pc, "");
    put_word(p, "COLLISION_PROBABILITY_METHOD",
             "FOSTER-1992"); /* the registered name of the plane integral */
}

static void put_metadata(buffer *p, const char *label, const ap_satellite *satellite) {
    char number[AP_NUMBER_SIZE];
    ap_format_integer(number, satellite->id);
    put_word(p, "OBJECT", label);
    put_word(p, "OBJECT_DESIGNATOR", number);
    put_word(p, "CATALOG_NAME", "SATCAT");
    put_text(p, "OBJECT_NAME", satellite->name);
    put_text(p, "INTERNATIONAL_DESIGNATOR", satellite->designator);
    put_word(p, "EPHEMERIS_NAME", "NONE");
    put_word(p, "COVARIANCE_METHOD", "DEFAULT");
    put_word(p, "MANEUVERABLE", "N/A");
    put_word(p, "REF_FRAME", "EME2000");
}

static void put_state(buffer *p, const appulse_object *object) {
    static const char *const axes[] = {"X", "Y", "Z"}, *const rates[] = {"X_DOT", "Y_DOT", "Z_DOT"};
    static const char *const parts[] = {"R", "T", "N", "RDOT", "TDOT", "NDOT"};
    static const char *const units[] = {" [m**2]", " [m**2/s]", " [m**2/s**2]"};
    for (int k = 0; k < 3; k++)
        put_number(p, axes[k], object->position[k] / 1000, " [km]");
    for (int k = 0; k < 3; k++)
        put_number(p, rates[k], object->velocity[k] / 1000, " [km/s]");
    for (int row = 0; row < 6; row++) {
        for (int column = 0; column <= row; column++) {
            char key[16];
            snprintf(key, sizeof key, "C%s_%s", parts[row], parts[column]);
            put_number(p, key, object->covariance[row][column], units[row / 3 + column / 3]);
        }
    }
}

size_t ap_cdm_write(const ap_cdm_draft *draft, char text[AP_CDM_DRAFT_SIZE]) {
    buffer p = {text, 0};
    put_word(&p, "CCSDS_CDM_VERS", "1.0");
    put_word(&p, "COMMENT The states are SGP4's. The covariances are assumed, not measured.", "");
    put_time(&p, "CREATION_DATE", draft->created);
    put_word(&p, "ORIGINATOR", "APPULSE");
    put_text(&p, "MESSAGE_ID", draft->message_id);
    put_encounter(&p, draft);
    for (int i = 0; i < 2; i++) {
        put_metadata(&p, i ? "OBJECT2" : "OBJECT1", draft->satellites[i]);
        put_state(&p, &draft->conjunction.objects[i]);
    }
    return p.length;
}
