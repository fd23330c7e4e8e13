/* Sets out a message in KVN, XML or Space-Track's JSON, and a row as a table in CSV. */
#include <stdio.h>

#include "support/testing.h"
#include "support/written.h"

typedef struct {
    char *text;
    size_t size;
    written_syntax syntax;
    const char *owner; /* what JSON puts before an object's keys */
} page;

__attribute__((format(printf, 2, 3))) static void put(page *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    out->size += (size_t)vsnprintf(out->text + out->size, WRITTEN_TEXT_SIZE - out->size, format, values);
    va_end(values);
    assert_true(out->size < WRITTEN_TEXT_SIZE);
}

static void put_tags(page *out, const char *tags) {
    if (out->syntax == WRITTEN_XML)
        put(out, "%s\n", tags);
}

static void put_word(page *out, const char *key, const char *word) {
    if (out->syntax == WRITTEN_KVN)
        put(out, "%s = %s\n", key, word);
    else if (out->syntax == WRITTEN_XML)
        put(out, "<%s>%s</%s>\n", key, word, key);
    else
        put(out, ",\n\"%s%s\": \"%s\"", out->owner, key, word);
}

static void put_number(page *out, const char *key, const char *number, const char *unit) {
    const char *quote = out->syntax == WRITTEN_JSON_STRINGS ? "\"" : "";
    if (out->syntax == WRITTEN_KVN)
        put(out, "%s = %s [%s]\n", key, number, unit);
    else if (out->syntax == WRITTEN_XML)
        put(out, "<%s units=\"%s\">%s</%s>\n", key, unit, number, key);
    else
        put(out, ",\n\"%s%s\": %s%s%s, \"%s%s_UNIT\": \"%s\"", out->owner, key, quote, number, quote,
            out->owner, key, unit);
}

static void put_comment(page *out, const char *json_key, const char *comment) {
    if (out->syntax == WRITTEN_KVN)
        put(out, "COMMENT %s\n", comment);
    else
        put_word(out, out->syntax == WRITTEN_XML ? "COMMENT" : json_key, comment);
}

static void put_density_terms(page *out, const written_object *object) {
    char comment[512];
    snprintf(comment, sizeof comment, "DCP Density Forecast Uncertainty = %s", object->density_sigma);
    put_comment(out, "COMMENT_DCP_DENSITY_FORECAST_UNCERTAINTY", comment);
    snprintf(comment, sizeof comment, "DCP Sensitivity Vector RTN Pos = %s %s %s [m]", object->sensitivity[0],
             object->sensitivity[1], object->sensitivity[2]);
    put_comment(out, "COMMENT_DCP_SENSITIVITY_VECTOR_POSITION", comment);
}

/* The velocity's part, which Pc does not depend on, is small and diagonal. */
static void put_covariance(page *out, const written_object *object) {
    static const char *const rtn[] = {"R", "T", "N", "RDOT", "TDOT", "NDOT"};
    static const char *const xyz[] = {"X", "Y", "Z", "XDOT", "YDOT", "ZDOT"};
    const char *const *axes = object->covariance_frame ? xyz : rtn;
    static const char *const units[] = {"m**2", "m**2/s", "m**2/s**2"};
    for (int i = 0, k = 0; i < 6; i++) {
        for (int j = 0; j <= i; j++, k++) {
            char key[16];
            snprintf(key, sizeof key, "C%s_%s", axes[i], axes[j]);
            put_number(out, key, i < 3 ? object->covariance[k] : i == j ? "1e-6" : "0", units[i / 3 + j / 3]);
        }
    }
}

static void put_eigen(page *out, const written_object *object) {
    char list[WRITTEN_TEXT_SIZE];
    page numbers = {.text = list};
    for (int i = 0; i < 12; i++)
        put(&numbers, "%s%s", i ? " " : "", object->eigen[i]);
    put(&numbers, " [m]");
    put_word(out, "CSIG3EIGVEC3", list);
}

static void put_object(page *out, const written_message *message, int side) {
    static const char *const keys[] = {"X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"};
    const written_object *object = &message->object[side];
    out->owner = side ? "SAT2_" : "SAT1_";
    put_tags(out, "<segment><metadata>");
    put_word(out, "OBJECT", side ? "OBJECT2" : "OBJECT1");
    put_word(out, "OBJECT_DESIGNATOR", side ? "99002" : "99001");
    put_word(out, "COVARIANCE_METHOD", "CALCULATED");
    put_word(out, "REF_FRAME", object->frame);
    if (object->covariance_frame)
        put_word(out, "ALT_COV_REF_FRAME", object->covariance_frame);
    put_tags(out, "</metadata><data><additionalParameters>");
    if (message->radii == 2)
        put_number(out, "HBR", message->radius[side].number, message->radius[side].unit->name);
    put_tags(out, "</additionalParameters><stateVector>");
    for (int i = 0; i < 6; i++)
        put_number(out, keys[i], object->state[i], i < 3 ? "km" : "km/s");
    put_tags(out, "</stateVector><covarianceMatrix>");
    if (*object->density_sigma)
        put_density_terms(out, object);
    (*object->eigen[0] ? put_eigen : put_covariance)(out, object);
    put_tags(out, "</covarianceMatrix></data></segment>");
}

void written_message_text(const written_message *message, char text[WRITTEN_TEXT_SIZE]) {
    page out = {text, 0, message->syntax, ""};
    const char *version = message->radii == 2 ? "2.0" : "1.0"; /* the keyword HBR came with version 2 */
    bool json = message->syntax != WRITTEN_KVN && message->syntax != WRITTEN_XML;
    if (json)
        put(&out, "{\"CCSDS_CDM_VERS\": \"%s\"", version);
    else if (message->syntax == WRITTEN_XML)
        put(&out, "<?xml version=\"1.0\"?>\n<cdm id=\"CCSDS_CDM_VERS\" version=\"%s\"><header>\n", version);
    else
        put_word(&out, "CCSDS_CDM_VERS", version);
    put_word(&out, "CREATION_DATE", "2026-03-14T06:10:00.000");
    put_word(&out, "MESSAGE_ID", "DRAWN");
    put_tags(&out, "</header><body><relativeMetadataData>");
    if (message->radii == 1) {
        char comment[128];
        snprintf(comment, sizeof comment, "HBR = %s [%s]", message->radius->number,
                 message->radius->unit->name);
        put_comment(&out, "COMMENT_HBR", comment);
    }
    put_word(&out, "TCA", "2026-03-16T11:42:07.250");
    put_tags(&out, "</relativeMetadataData>");
    put_object(&out, message, 0);
    put_object(&out, message, 1);
    put_tags(&out, "</body></cdm>");
    if (json)
        put(&out, "}\n");
}

void written_row_text(const written_row *row, char text[WRITTEN_TEXT_SIZE]) {
    static const char *const names[] = {"sigma_x", "sigma_y", "sigma_z", "x", "y", "z", "hbr"};
    page out = {.text = text};
    for (int line = 0; line < 2; line++) {
        for (int k = 0; k <= WRITTEN_RADIUS; k++) {
            if (k % 3 >= row->dimension)
                continue;
            put(&out, "%s", line ? row->cell[k].number : names[k]);
            if (row->heading[k] && !line)
                put(&out, " [%s]", row->heading[k]->name);
            else if (row->heading[k] && row->cell[k].unit != row->heading[k])
                put(&out, " %s", row->cell[k].unit->name);
            put(&out, k == WRITTEN_RADIUS ? "\n" : ",");
        }
    }
}
